import { BcfTopicReport } from '../../../core/schemas/bcf.ts';
import { Principal } from '../../../core/roles.ts';
import { Origin } from '../../../formats/bcf/topic.ts';
import { Topic } from '../../../formats/bcf/topic.ts';
import { IssueEvent } from '../../../core/schemas/issues.ts';
import { BcfContext } from './context.ts';

export const ORIGIN = 'bcf';

export const wholeHistory = ({ history }: BcfContext, issue: string): IssueEvent[] =>
  history.page(issue, { limit: Number.MAX_SAFE_INTEGER - 1 }).items;

/** The origin, if the topic is an export of this project that has only moved on since. */
export const ownOrigin = (
  { address }: BcfContext,
  { origin, updatedAt }: Pick<Topic, 'origin' | 'updatedAt'>,
): Origin | undefined => (origin?.project === address.project && updatedAt >= origin.updatedAt ? origin : undefined);

/** The parts of a merge share this state. */
export interface MergeRun {
  readonly context: BcfContext;
  readonly topic: Topic;
  readonly importer: Principal;
  readonly report: BcfTopicReport;
  readonly now: string;
  warn(code: string, detail: string): void;
  dated(time: string): string;
}
