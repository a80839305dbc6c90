import type { Project, User } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { ListedProject, TrashedProject } from '../../core/schemas/trash.ts';

/** A list has either the projects in the trash, or the others. */
export type ProjectQuery = PageQuery & { trashed?: boolean };

/** The directory keeps this list of all projects, for the operator. */
export interface ProjectListApi {
  put(project: ListedProject): void;
  remove(id: string): void;
  list(query: ProjectQuery): Page<ListedProject>;
}

/** Names, trashes and deletes the project itself. */
export interface ProjectDetailsApi {
  /** Gives a new project its name and lists it in the directory. A repeat changes nothing. */
  initialize(name: string, createdAt?: string): Promise<Project>;
  get(): Project;
  rename(name: string): Promise<Project>;
  /** Returns the project if it is in the trash. */
  findTrashed(): TrashedProject | undefined;
  /** Hides the project, and resolves once its sockets and those of its models are closed. */
  trash(by: User, operation: string): Promise<TrashedProject>;
  /** Brings the project back, if it is in the trash. */
  restore(operation: string): Promise<Project>;
  /** Deletes the project with its models and files. */
  remove(): Promise<void>;
}
