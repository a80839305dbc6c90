import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { Problem } from '../../core/problem.ts';
import type { CurrentRevision } from '../../core/protocol/documents.ts';
import type { CheckRun, RaisedIssues, RequirementsFile } from '../../core/schemas/checks.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { IssuePlan } from '../../formats/ids/issues.ts';
import type { CheckProgress, CheckSlice } from '../../formats/ids/progress.ts';
import type { TrackedIssue } from '../../formats/ids/tracked-issues.ts';
import type { FileKind } from '../platform/file-kind.ts';

export const CHECK_FILES = {
  requirements: { path: 'requirements/{id}', archive: true },
  /** A report can be larger than a row. */
  checkReport: { path: 'models/{model}/latest-check', archive: true },
} as const satisfies Record<string, FileKind>;

export const noRequirements = (): Problem =>
  new Problem(404, 'not-found', 'The project keeps no IDS file. Give it one with PUT .../requirements.');

/** The issue's place and objects have the ids that they had in the revision with this number. */
export type StoredCheckIssue = TrackedIssue & { revision: number };

/** These are the issues that checks have raised in a model, at one `version`. */
export interface StoredCheckIssues {
  version: string;
  issues: StoredCheckIssue[];
}

/** A check has made a plan for the issues of this `version`. */
export interface PlannedIssues {
  version: string;
  /** The plan is undefined if the failures would make too many issues. */
  plan: IssuePlan | undefined;
}

/** A run of the kept file that raises issues tells what it did with them. */
export type CheckRunWithIssues = CheckRun & { issues?: RaisedIssues };

/** Keeps a project's IDS file and each model's latest result, and raises issues from failures. */
export interface ProjectChecksApi {
  requirements(): RequirementsFile;
  /** Takes a file that is already in R2, and checks every model that has a revision against it. */
  setRequirements(file: RequirementsFile): RequirementsFile;
  removeRequirements(): void;
  /** Queues a new check of a model, once for each operation. */
  rerun(model: string, operation: string): CheckRun;
  /** Lists the latest run of each model. */
  results(query: PageQuery): Page<CheckRun>;
  latest(model: string): CheckRunWithIssues;
  raisedIssues(model: string): StoredCheckIssues;
  /**
   * Creates, updates and resolves issues, once for each operation. If the model or its issues have changed since the
   * plan was made, it does nothing and returns undefined.
   */
  raiseIssues(
    model: string,
    planned: PlannedIssues,
    request: { by: string; operation: string },
  ): Promise<RaisedIssues | undefined>;
}

/** A model supplies the input of a check through this. */
export interface ModelChecksApi {
  /**
   * Returns what a check looks at: the current revision, as much of its live edits as decides a value, and these issues
   * with the ids that their places and objects have now.
   */
  input(issues?: StoredCheckIssue[]): { revision: CurrentRevision; edits: OverlayEdit[]; tracked: TrackedIssue[] };
}

/** A revision's object checks its own file against IDS. */
export interface RevisionChecksApi {
  /** Checks one slice of the file. It keeps nothing between calls. */
  advance(slice: CheckSlice): Promise<CheckProgress>;
}
