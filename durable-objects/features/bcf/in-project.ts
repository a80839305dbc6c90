import type { ProjectServices } from '../../contracts/project.ts';
import { Attachments } from './attachments.ts';
import { BcfComments } from './comments.ts';
import type { BcfContext, BcfDependencies } from './context.ts';
import { BcfExport } from './export.ts';
import { BcfImport } from './import.ts';
import { PinViews } from './pin-views.ts';
import { TopicStates } from './states.ts';
import { BcfTopics } from './topics.ts';
import { BcfViewpoints } from './viewpoints.ts';
import { ProjectVocabulary } from './vocabulary.ts';

type BcfServices = Pick<ProjectServices, 'vocabulary' | Extract<keyof ProjectServices, `bcf${string}`>>;

export function openBcf(project: BcfDependencies): BcfServices {
  const context: BcfContext = {
    ...project,
    states: new TopicStates(project),
    vocabulary: new ProjectVocabulary(project),
    attachments: new Attachments(project),
    pinViews: new PinViews(project),
  };
  const bcfViewpoints = new BcfViewpoints(context);
  return {
    vocabulary: context.vocabulary,
    bcfAttachments: context.attachments,
    bcfImport: new BcfImport(context),
    bcfExport: new BcfExport(context),
    bcfTopics: new BcfTopics(context),
    bcfComments: new BcfComments(context, bcfViewpoints),
    bcfViewpoints,
  };
}
