import type { Project } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';

/** The directory keeps this list of all projects, for the operator. */
export interface ProjectListApi {
  put(project: Project): void;
  remove(id: string): void;
  list(query: PageQuery): Page<Project>;
}

/** Names and deletes the project itself. */
export interface ProjectDetailsApi {
  /** Gives a new project its name and lists it in the directory. A repeat changes nothing. */
  initialize(name: string, createdAt?: string): Promise<Project>;
  get(): Project;
  rename(name: string): Promise<Project>;
  /** Deletes the project with its models and files. */
  remove(): Promise<void>;
}
