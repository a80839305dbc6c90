import type { RevisionServices } from '../contracts/revision.ts';
import { ChangeService } from '../features/changes/in-revision.ts';
import { RevisionChecks } from '../features/checks/in-revision.ts';
import { FindingStore, RevisionFindings } from '../features/findings/in-revision.ts';
import { RevisionObjects } from '../features/objects/in-revision.ts';
import { openPlans } from '../features/plans/in-revision.ts';
import { RevisionReader } from '../features/reading/in-revision.ts';
import { WriteBack } from '../features/write-back/in-revision.ts';
import type { RevisionAddress } from '../platform/address.ts';
import type { ObjectResources } from '../platform/service-object.ts';
import { ServiceObject } from '../platform/service-object.ts';

/** A revision's object holds one uploaded file, and all that is worked out from it. It never changes once read. */
export class RevisionObject extends ServiceObject<RevisionAddress, RevisionServices> {
  protected readonly displayName = 'revision';

  protected openServices({ address, ctx, env, db, jobs }: ObjectResources<RevisionAddress>): RevisionServices {
    const findings = new FindingStore(db);
    const file = new RevisionReader({ db, jobs, env, address, findings });
    return {
      reading: file,
      objects: new RevisionObjects(file),
      findings: new RevisionFindings({ file, store: findings }),
      writeBack: new WriteBack({ address, file }),
      plans: openPlans({ db, jobs, env, storage: ctx.storage, address, file, findings }),
      changes: new ChangeService({ db, jobs, env, address, file }),
      checks: new RevisionChecks({ file }),
    };
  }
}
