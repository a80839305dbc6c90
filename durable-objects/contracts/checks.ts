import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { Problem } from '../../core/problem.ts';
import type { CheckRun, RaisedIssues, RequirementsFile } from '../../core/schemas/checks.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { IssuePlan } from '../../formats/ids/issues.ts';
import type { CheckProgress, CheckSlice } from '../../formats/ids/progress.ts';
import type { FileKind } from '../platform/file-kind.ts';

export const CHECK_FILES = {
  requirements: { path: 'requirements/{id}', archive: true },
  /** A report can be larger than a row. */
  checkReport: { path: 'models/{model}/latest-check', archive: true },
} as const satisfies Record<string, FileKind>;

export const noRequirements = (): Problem =>
  new Problem(404, 'not-found', 'The project keeps no IDS file. Give it one with PUT .../requirements.');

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
  latest(model: string): CheckRun;
  /** Creates, updates and resolves the issues for a check's failures, once for each operation. */
  raiseIssues(model: string, plan: IssuePlan, request: { by: string; operation: string }): Promise<RaisedIssues>;
}

/** A model supplies the input of a check through this. */
export interface ModelChecksApi {
  /** Returns what a check looks at: the current revision, and as much of its live edits as decides a value. */
  input(): { revision: string; edits: OverlayEdit[] };
}

/** A revision's object checks its own file against IDS. */
export interface RevisionChecksApi {
  /** Checks one slice of the file. It keeps nothing between calls. */
  advance(slice: CheckSlice): Promise<CheckProgress>;
}
