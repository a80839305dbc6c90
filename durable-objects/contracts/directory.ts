import type { ProjectListApi } from './projects.ts';

/** The directory holds the operator's list of projects. */
export interface DirectoryServices {
  projects: ProjectListApi;
}
