import type { Principal } from '../../../core/roles.ts';
import type { BcfTopicReport } from '../../../core/schemas/bcf.ts';
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { Topic, TopicOrigin } from '../../../formats/bcf/topic.ts';
import type { BcfContext } from './context.ts';

export const ORIGIN = 'bcf';

export const wholeHistory = ({ history }: BcfContext, issue: string): IssueEvent[] =>
  history.page(issue, { limit: Number.MAX_SAFE_INTEGER - 1 }).items;

/** The origin, if the topic is an export of this project that has only moved on since. */
export const ownOrigin = (
  { address }: BcfContext,
  { origin, updatedAt }: Pick<Topic, 'origin' | 'updatedAt'>,
): TopicOrigin | undefined =>
  origin?.project === address.project && updatedAt >= origin.updatedAt ? origin : undefined;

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
