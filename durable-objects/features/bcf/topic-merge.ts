import type { Principal } from '../../../core/roles.ts';
import type { BcfTopicReport } from '../../../core/schemas/bcf.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import type { ViewpointSelection } from '../../../formats/bcf/selections.ts';
import type { IncomingTopic } from '../../contracts/bcf.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { HistorySummary } from './history.ts';
import type { TopicSource } from './precedence.ts';
import type { TopicState } from './states.ts';

/** Holds what the project's models have of the things that a topic names. */
export interface FoundInModels {
  pin: ResolvedPin | undefined;
  /** The topic tells where it belongs, but no model has that place. */
  isUnplaced: boolean;
  /** These selections stand for the topic's objects. */
  selections: ViewpointSelection[];
  /** Lists the models that have each selected object. */
  modelsById: ReadonlyMap<string, string[]>;
}

/** The steps of one topic's merge share this, and fill in `state` and `report`. */
export interface TopicMerge {
  /** Its comments have the ids that they have here, and none of its dates is in the future. */
  topic: IncomingTopic;
  source: TopicSource;
  /** The issue was like this before the merge, unless it is new. */
  existing: IssueRecord | undefined;
  importer: Principal;
  now: string;
  /** Reads the issue's history when it is first needed. */
  history(): HistorySummary;
  state: TopicState;
  report: BcfTopicReport;
  /** This is the id of the last comment that the merge has added. */
  addedComment?: string;
}
