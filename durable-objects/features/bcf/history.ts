import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { IssueHistory } from '../issues/issue-history.ts';

/** Reads an issue's history, oldest first, as one page without a limit on the number of events. */
export const readHistory = (history: IssueHistory, issue: string): IssueEvent[] =>
  history.page(issue, { limit: Number.MAX_SAFE_INTEGER - 1 }).items;
