import { Problem } from './problem.ts';

/** A project, model or issue stays in the trash for this many days, and is then deleted for good. */
export const TRASH_DAYS = 30;

/** This has the code of any other 404, so that a client that knows no trash takes the thing for deleted. */
export const inTrash = (what: string): Problem =>
  new Problem(404, 'not-found', `${what} is in the trash. An admin can restore it.`, { trashed: true });

/** A socket's close code is that of a deletion, and this reason tells that the document may come back. */
export const TRASHED_CLOSE_REASON = 'it is in the trash';
