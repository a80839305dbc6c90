import type { RevisionAddress } from '../platform/env.ts';
import { type Host, ServiceObject } from '../platform/service-object.ts';
import { Changes } from './changes/index.ts';
import { Checks } from './checks/index.ts';
import type { RevisionContext } from './context.ts';
import type { FindingsService, ObjectsService, ReadingService } from './contract.ts';
import { RevisionFindings } from './findings.ts';
import { RevisionObjects } from './objects.ts';
import { Plans } from './plans/index.ts';
import { Reader } from './reader.ts';
import { StoredFile } from './stored-file.ts';
import { WriteBack } from './write-back.ts';

export interface RevisionServices {
  reading: ReadingService;
  objects: ObjectsService;
  findings: FindingsService;
  writeBack: WriteBack;
  plans: Plans;
  changes: Changes;
  checks: Checks;
}

/** One uploaded file, and all that is worked out from it. Immutable once read. */
export class RevisionObject extends ServiceObject<RevisionAddress, RevisionServices> {
  protected readonly noun = 'revision';

  protected openServices(host: Host<RevisionAddress>): RevisionServices {
    const stored = new StoredFile(host.db);
    const whenReady: (() => void)[] = [];
    const reader = new Reader(host, stored, whenReady);
    const context: RevisionContext = {
      ...host,
      file: () => stored.open(),
      onReady: (hook) => whenReady.push(hook),
      searchForFlaws: () => reader.searchForFlaws(),
      addFinding: (finding) => stored.findings.add(finding),
    };
    return {
      reading: reader,
      objects: new RevisionObjects(stored),
      findings: new RevisionFindings(stored, context.searchForFlaws),
      writeBack: new WriteBack(context),
      plans: new Plans(context),
      changes: new Changes(context),
      checks: new Checks(context),
    };
  }
}
