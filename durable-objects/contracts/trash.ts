import type { Principal } from '../../core/roles.ts';
import type { Model, User } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { TrashEntry } from '../../core/schemas/trash.ts';
import { DAY, iso } from '../../core/time.ts';
import { TRASH_DAYS } from '../../core/trash.ts';

export type TrashFields = Pick<TrashEntry, 'trashedBy' | 'trashedAt' | 'expiresAt'>;

/** Says who puts something into the trash now, and how long it stays. */
export function trashFieldsFor(trashedBy: User): TrashFields {
  const now = Date.now();
  return { trashedBy, trashedAt: iso(now), expiresAt: iso(now + TRASH_DAYS * DAY) };
}

/** Keeps trashed models and issues. `operation` is the id of the request, whose repeat has no second effect. */
export interface TrashApi {
  /** Tells whether the project is in the trash, or else whether this model of it is. */
  whichIsTrashed(model?: string): 'project' | 'model' | undefined;
  /** Lists the models and issues, the last to be trashed first. */
  list(query: PageQuery): Page<TrashEntry>;
  addModel(id: string, principal: Principal, operation: string): Promise<TrashEntry>;
  addIssue(id: string, principal: Principal, operation: string): TrashEntry;
  /** Resolves once the model's pins and expectations are up to date. One that is not in the trash stays as it is. */
  restoreModel(id: string, operation: string): Promise<Model>;
  /** Resolves once the issue's pin and expectation are up to date. One that is not in the trash stays as it is. */
  restoreIssue(id: string, principal: Principal, operation: string): Promise<void>;
}

/** The features that call outside services wait while their project is in the trash. */
export interface ProjectTrashState {
  isTrashed(): boolean;
  /** The listener runs in the transaction that restores the project. */
  onRestore(listener: () => void): void;
}
