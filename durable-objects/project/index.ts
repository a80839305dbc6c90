import type { ProjectMaps } from '../../core/protocol/documents.ts';
import type { ProjectServices } from '../contracts/project.ts';
import { ProjectArchive } from '../features/archive/in-project.ts';
import { openBcf } from '../features/bcf/in-project.ts';
import { ProjectChecks } from '../features/checks/in-project.ts';
import { openIssues } from '../features/issues/in-project.ts';
import { openMembers } from '../features/members/in-project.ts';
import { openModels } from '../features/models/in-project.ts';
import { OAuthStore } from '../features/oauth/in-project.ts';
import { ProjectService } from '../features/projects/in-project.ts';
import { openTrackers } from '../features/trackers/in-project.ts';
import { TrashService } from '../features/trash/in-project.ts';
import { WebhookService } from '../features/webhooks/in-project.ts';
import type { ProjectAddress } from '../platform/address.ts';
import { IdempotencyStore } from '../platform/idempotency-store.ts';
import { ProjectEvents } from '../platform/project-events.ts';
import type { ObjectResources } from '../platform/service-object.ts';
import { Room } from '../sync/room.ts';
import { RoomObject } from '../sync/room-object.ts';

type Services = ProjectServices & { room: Room<ProjectMaps> };

/** A project's object holds its members, its list of models, its issues as a live document, and its integrations. */
export class ProjectObject extends RoomObject<ProjectAddress, Services> {
  protected readonly displayName = 'project';

  protected openServices({ address, ctx, env, db, jobs, erase }: ObjectResources<ProjectAddress>): Services {
    const { storage } = ctx;
    const idempotency = new IdempotencyStore({ db, jobs });
    const room = new Room<ProjectMaps>({ ctx, db, jobs });
    const events = new ProjectEvents();

    // Any feature may use these three.
    const { models, modelEvents } = openModels({ db, jobs, env, address, room, idempotency, events });
    const { members, tokens } = openMembers({ db, jobs, env, address, room, models });
    const { history, issues, comments, viewpoints, pins, issueService } = openIssues({
      db,
      jobs,
      env,
      address,
      room,
      events,
      models,
    });

    const details = new ProjectService({ db, jobs, env, address, idempotency, room, tokens, models, erase });
    const checks = new ProjectChecks({ db, jobs, env, address, idempotency, room, events, models, issues, pins });
    const trash = new TrashService({ db, jobs, idempotency, room, project: details, models, issues });
    const afterImport = (): void => {
      checks.resumeAfterImport();
      trash.resumeAfterImport();
    };
    return {
      room,
      details,
      tokens,
      members,
      models,
      modelEvents,
      issues: issueService,
      viewpoints,
      pins,
      checks,
      trash,
      webhooks: new WebhookService({ db, jobs, env, address, idempotency, events, project: details }),
      trackers: openTrackers({
        db,
        jobs,
        env,
        storage,
        address,
        idempotency,
        room,
        events,
        project: details,
        members,
        issues,
        comments,
      }),
      ...openBcf({
        db,
        jobs,
        env,
        address,
        idempotency,
        room,
        models,
        members,
        history,
        issues,
        comments,
        viewpoints,
        pins,
      }),
      oauth: new OAuthStore({ db, jobs, tokens }),
      archive: new ProjectArchive({ db, jobs, env, address, room, details, models, issues, comments, afterImport }),
    };
  }
}
