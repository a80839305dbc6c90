import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { allows, type Role } from '../../../core/roles.ts';
import type { User } from '../../../core/schemas/access.ts';
import { isTimeout, StoreyboardError } from '../errors.ts';
import type { Environment } from './environment.ts';
import type { Refused } from './outbox.ts';
import type { Presence } from './presence.ts';
import { Session } from './session.ts';
import { memoize } from './signal.ts';

/** The status tells whether a review or a board is connected, and whether the user's changes are safe. */
export interface LiveStatus {
  /** This is true while the document is connected and up to date. */
  online: boolean;
  /** This is true while no change of this user's waits for the server. */
  saved: boolean;
  /** This many of the user's changes wait for the server. */
  unsaved: number;
  /** This is true if the local store works, so that unsaved changes would survive a reload. */
  keptLocally: boolean;
  /** This says why the document has stopped reconnecting: `unauthorized`, `not-found`, `user-changed` or `closed`. */
  error: StoreyboardError | undefined;
}

const MAX_OPEN_FAILURES = 5;
/** This is more than the server takes for one record, and little enough to fit in one message. */
const MAX_RECORD_LENGTH = 3 * 1024 * 1024;

/**
 * Resolves once the document has synced or, if the connection fails or is slow, with what an earlier page load knew.
 * @internal
 */
export async function openSession<Maps, Item extends { id: string }>(
  environment: Environment,
  base: string,
  map: string,
): Promise<Session<Maps, Item>> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), environment.keptCopyAfterMs);
  try {
    const me = await environment.identities.whoOpens(base, deadline.signal);
    const session = new Session<Maps, Item>(environment, base, map, me);
    await session.restore();
    await connectUntilUsable(session, deadline.signal);
    if (!session.isOnline) {
      environment.stalled.add(session);
      session.signal.subscribe(() => (session.isOnline || session.error) && environment.stalled.delete(session));
    }
    return session;
  } finally {
    clearTimeout(timer);
  }
}

function connectUntilUsable<Maps, Item extends { id: string }>(
  session: Session<Maps, Item>,
  deadline: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = session.signal.subscribe(() => {
      const { replica, failures, lastFailure } = session;
      if (!replica.hasContent && !session.error && failures >= MAX_OPEN_FAILURES)
        session.end(
          isTimeout(lastFailure)
            ? lastFailure
            : new StoreyboardError('offline', 'The live document cannot be reached.', { cause: lastFailure }),
        );
      if (session.error) reject(session.error);
      else if (session.isOnline || (replica.hasContent && (failures || deadline.aborted))) resolve();
      else return;
      stop();
    });
    deadline.addEventListener('abort', () => session.signal.raise());
    session.connect();
  });
}

/** A review and a board share these members. A read without arguments gives the same object until something changes. */
export abstract class LiveDocument<Maps, Item extends { id: string }> {
  /** @internal */
  protected readonly session: Session<Maps, Item>;
  readonly #writeRole: Role;

  /** @internal */
  constructor(session: Session<Maps, Item>, writeRole: Role) {
    this.session = session;
    this.#writeRole = writeRole;
  }

  /**
   * Calls the listener after each change of the document's content or status. Returns the function that stops it.
   *
   * @example
   * ```ts
   * const unsubscribe = review.subscribe(() => console.log(review.edits().length, review.status().online));
   * ```
   */
  readonly subscribe = (listener: () => void): (() => void) => this.session.signal.subscribe(listener);

  /** Tells whether the document is online, and how many of the user's changes wait for the server. */
  readonly status: () => LiveStatus = memoize(
    () => [
      this.session.isOnline,
      this.session.outbox.unsaved.length,
      this.session.outbox.isDurable,
      this.session.error,
    ],
    (online, unsaved, keptLocally, error) => ({ online, saved: unsaved === 0, unsaved, keptLocally, error }),
  );

  /** Presence shows who else has this document open, and shows them what this user is looking at. */
  get presence(): Presence {
    return this.session.presence;
  }

  /** This is the user whom the token names, and the author of the changes made here. */
  get user(): User {
    return this.session.me.user;
  }

  /** This is the token's role, as the server last told it. */
  get role(): Role {
    return this.session.me.role;
  }

  /** This is true if the role allows changes: a review needs `editor`, and a board `reviewer`. */
  get canWrite(): boolean {
    return allows(this.role, this.#writeRole);
  }

  /**
   * Resolves when all changes made so far are durable on the server, however long the document is offline. Rejects with
   * the refusal's code if the server refused one, or with `status().error` if changes wait and the document has stopped
   * reconnecting.
   *
   * @example
   * ```ts
   * review.set(wallId, 'Pset_WallCommon', 'FireRating', 'EI 60');
   * await review.saved();
   * ```
   */
  saved(): Promise<void> {
    const { error, outbox } = this.session;
    return error && outbox.unsaved.length ? Promise.reject(error) : outbox.whenSaved();
  }

  /**
   * Returns the changes that the server refused, with their content, until each is dismissed. A refusal can come long
   * after the change, so show these, or the work is lost without a word.
   *
   * @example
   * ```ts
   * for (const { id, detail, record } of review.refused()) {
   *   console.log(`${record.name} was not saved: ${detail}`);
   *   review.dismiss(id);
   * }
   * ```
   */
  refused(): Refused<Item>[] {
    return this.session.outbox.refused;
  }

  /** Forgets the refused change that has this id, and its content with it. */
  dismiss(id: string): void {
    this.session.outbox.dismiss(id);
    this.session.signal.raise();
  }

  /** Takes the document offline. Changes made now are sent after `connect`. */
  disconnect(): void {
    this.session.disconnect();
  }

  /**
   * Reconnects after `disconnect`, after an error has stopped the document, or after a restore from the trash. Throws
   * `closed` after `close`, and `not-found` if the model or project was deleted for good.
   */
  connect(): void {
    if (!this.session.error?.details.trashed) this.#requireOpen();
    this.session.connect();
  }

  /**
   * Closes the document for good. Unsaved changes stay in the local store, if there is one, and are sent when the
   * document is next opened.
   */
  close(): void {
    this.session.end(new StoreyboardError('closed', 'The document has been closed.'));
  }

  /** Queues copies of the records for the server, and refuses at once what could never be saved. */
  protected write<Written extends Item>(records: Written[]): Written[] {
    this.#requireOpen();
    if (!this.canWrite)
      throw new StoreyboardError(
        'forbidden',
        `This needs the role ${this.#writeRole}, and the token has ${this.role}.`,
      );
    const copies = records.map((record): Written => {
      const json = JSON.stringify(record, (_key, value) => {
        if (typeof value === 'number' && !Number.isFinite(value))
          throw new StoreyboardError('invalid', `${value} is not a number that can be saved.`);
        return typeof value === 'string' ? value.toWellFormed() : value;
      });
      if (json.length > MAX_RECORD_LENGTH)
        throw new StoreyboardError('too-large', `One text value may be at most ${formatBytes(LIMITS.textBytes)}.`);
      return JSON.parse(json);
    });
    this.session.add(copies);
    return copies;
  }

  #requireOpen(): void {
    const { error } = this.session;
    if (error?.code === 'closed' || error?.status === 404) throw error;
  }
}
