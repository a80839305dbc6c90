// These functions say by whom and when a change from a BCF file was made.
import type { Principal } from '../../../core/roles.ts';
import { UNDATED } from '../../../formats/bcf/read/markup.ts';
import type { Topic } from '../../../formats/bcf/topic.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { MemberStore } from '../members/member-store.ts';

const EVENT_ORIGIN = 'bcf';

/** Replaces a date that the file lacks with the time of the import. */
export const timeOrNow = (time: string, now: string): string => (time === UNDATED ? now : time);

/** Credits a new topic or comment to the author that the file names, who is marked as external. */
export const authorAsActor = ({ author, createdAt }: Pick<Topic, 'author' | 'createdAt'>, now: string): Actor => ({
  id: author,
  external: true,
  at: timeOrNow(createdAt, now),
  origin: EVENT_ORIGIN,
});

/** Credits a change of an existing issue to the user who imported it, since a file can claim any author. */
export const importerAsActor = ({ user }: Principal): Actor => ({ id: user.id, origin: EVENT_ORIGIN });

/** `updatedBy` has no mark for an outside name, so a file that names a member there gets the importer's instead. */
export const creditedEditor = (claimed: string, { user }: Principal, members: MemberStore): string =>
  members.has(claimed) ? user.id : claimed;
