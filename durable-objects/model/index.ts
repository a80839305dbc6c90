import type { ModelMaps } from '../../core/protocol/documents.ts';
import { revisionAt as revisionAtAddress } from '../contracts/addresses.ts';
import type { ModelServices } from '../contracts/model.ts';
import type { RevisionAt } from '../contracts/revision.ts';
import { ModelArchive } from '../features/archive/in-model.ts';
import { ModelChecks } from '../features/checks/in-model.ts';
import { openEdits } from '../features/edits/in-model.ts';
import { ModelFindings } from '../features/findings/in-model.ts';
import { PinResolver } from '../features/issues/in-model.ts';
import { activateRevisions, openRevisions } from '../features/models/in-model.ts';
import { ModelObjects } from '../features/objects/in-model.ts';
import { SheetService } from '../features/sheets/in-model.ts';
import type { ModelAddress } from '../platform/address.ts';
import { IdempotencyStore } from '../platform/idempotency-store.ts';
import type { ObjectResources } from '../platform/service-object.ts';
import { TableTransfer } from '../platform/table-transfer.ts';
import { Room } from '../sync/room.ts';
import { RoomObject } from '../sync/room-object.ts';

type Services = ModelServices & { room: Room<ModelMaps> };

/** A model's object holds its revisions, its structure and live edits as a live document, and its edits' history. */
export class ModelObject extends RoomObject<ModelAddress, Services> {
  protected readonly displayName = 'model';

  protected openServices({ address, ctx, env, db, jobs }: ObjectResources<ModelAddress>): Services {
    const idempotency = new IdempotencyStore({ db, jobs });
    const room = new Room<ModelMaps>({ ctx, db, jobs });
    const revisionAt: RevisionAt = (revision) => revisionAtAddress(env, { ...address, revision });

    const { store, lost, files, revisions, uploads, removal } = openRevisions({
      db,
      jobs,
      env,
      address,
      room,
      revisionAt,
    });
    const { edits, carryOver } = openEdits({ db, jobs, env, address, room, store, files, revisions });
    activateRevisions({ db, jobs, env, address, room, store, lost, files, revisionAt, edits: carryOver });
    const objects = new ModelObjects({ store, files, revisions, revisionAt, edits });
    return {
      room,
      revisions,
      uploads,
      removal,
      edits,
      objects,
      findings: new ModelFindings({ files, revisions, revisionAt, edits, objects }),
      pins: new PinResolver({ room, store, lost, files, revisions, revisionAt }),
      sheets: new SheetService({ idempotency, store, revisions, revisionAt, edits }),
      checks: new ModelChecks({ store, edits }),
      archive: new ModelArchive({ jobs, env, address, room, store, files, revisionAt, edits }),
      tables: new TableTransfer({ db, jobs }),
    };
  }
}
