import { fitsBytes, formatBytes } from '../../../core/limits.ts';
import { notFound, tooLarge } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { fileKey } from '../../contracts/files.ts';
import type { Actor, ViewpointsApi } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { Room } from '../../sync/room.ts';
import { ISSUE_NOT_TRASHED, type IssueStore } from './issue-store.ts';

/** A viewpoint is one row, which holds 2 MB. */
export const MAX_VIEWPOINT_BYTES = 1_900_000;
/** An issue is read with all its viewpoints in one call, which carries 32 MiB. */
const MAX_BYTES_PER_ISSUE = 24 * 1024 * 1024;

/** This kind of job deletes the R2 keys that its payload lists. */
export const DELETE_FILES_JOB = 'delete-files';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  issues: IssueStore;
}

/** Stores viewpoints, which never change. They stay out of the live document, which only counts them. */
export class ViewpointStore implements ViewpointsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, env, issues } = deps;
    db.migrate('viewpoints', { archive: ['viewpoints'] }, [
      'CREATE TABLE viewpoints (seq INTEGER PRIMARY KEY, issue TEXT NOT NULL, id TEXT NOT NULL, json TEXT NOT NULL, UNIQUE (issue, id))',
    ]);
    issues.onRemoval((issue) => db.run('DELETE FROM viewpoints WHERE issue = ?', issue));
    jobs.handle<string[]>(DELETE_FILES_JOB, ({ payload }) => fromR2(env.FILES.delete(payload)));
  }

  /** Lists an issue's viewpoints in the order in which they were added. */
  ofIssue(issue: string): Viewpoint[] {
    return this.#deps.db
      .all<{ json: string }>('SELECT json FROM viewpoints WHERE issue = ? ORDER BY seq', issue)
      .map(({ json }) => JSON.parse(json));
  }

  find(issue: string, id: string): Viewpoint | undefined {
    const query = `SELECT json FROM viewpoints WHERE issue = ? AND id = ? AND ${ISSUE_NOT_TRASHED}`;
    const json = this.#deps.db.value<string>(query, issue, id);
    return json ? JSON.parse(json) : undefined;
  }

  get(issue: string, id: string): Viewpoint {
    this.#deps.issues.get(issue);
    const viewpoint = this.find(issue, id);
    if (!viewpoint) throw notFound('viewpoint', id);
    return viewpoint;
  }

  add(issue: string, viewpoint: Viewpoint, actor: Actor): Viewpoint {
    const { db, room, issues } = this.#deps;
    const { viewpointCount } = issues.get(issue);
    const earlier = this.find(issue, viewpoint.id);
    if (earlier) return earlier;
    const json = JSON.stringify(viewpoint);
    if (!fitsBytes(json, MAX_VIEWPOINT_BYTES))
      throw tooLarge(
        `A viewpoint may be at most ${formatBytes(MAX_VIEWPOINT_BYTES)} without its images. List fewer components.`,
      );
    const stored = db.value('SELECT total(length(CAST(json AS BLOB))) FROM viewpoints WHERE issue = ?', issue);
    if (!fitsBytes(json, MAX_BYTES_PER_ISSUE - (stored as number)))
      throw tooLarge(
        `An issue's viewpoints may be at most ${formatBytes(MAX_BYTES_PER_ISSUE)} without their images. Delete one.`,
      );
    return room.document.write(() => {
      db.run('INSERT INTO viewpoints (issue, id, json) VALUES (?, ?, ?)', issue, viewpoint.id, json);
      issues.change(issue, { viewpointCount: viewpointCount + 1 }, actor);
      return viewpoint;
    });
  }

  remove(issue: string, id: string, actor: Actor): void {
    const { db, room, jobs, address, issues } = this.#deps;
    const { snapshot, bitmaps = [] } = this.get(issue, id);
    const keys = [...(snapshot ? [snapshot] : []), ...bitmaps.map(({ image }) => image)].map((image) =>
      fileKey('issueImage', { ...address, issue, id: image.id }),
    );
    room.document.write(() => {
      db.run('DELETE FROM viewpoints WHERE issue = ? AND id = ?', issue, id);
      issues.change(issue, { viewpointCount: issues.get(issue).viewpointCount - 1 }, actor);
      if (keys.length) jobs.add(DELETE_FILES_JOB, `${issue} ${id}`, { payload: keys });
    });
  }
}
