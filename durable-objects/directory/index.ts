import type { DirectoryServices } from '../contracts/directory.ts';
import { ProjectList } from '../features/projects/in-directory.ts';
import type { ObjectResources } from '../platform/service-object.ts';
import { ServiceObject } from '../platform/service-object.ts';

/** The directory is the only object that projects share, and none of their work passes through it. */
export class DirectoryObject extends ServiceObject<object, DirectoryServices> {
  protected readonly displayName = 'directory';

  protected openServices({ db }: ObjectResources<object>): DirectoryServices {
    return { projects: new ProjectList(db) };
  }
}
