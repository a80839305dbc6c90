// These functions say by whom and when a change from a BCF file was made.
import type { Principal } from '../../../core/roles.ts';
import { UNDATED } from '../../../formats/bcf/read/markup.ts';
import type { Topic } from '../../../formats/bcf/topic.ts';
import type { Actor } from '../../contracts/issues.ts';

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
