import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  InboundSecret,
  NewTracker,
  Tracker,
  TrackerChanges,
  TrackerSync,
  TrackerTask,
  TrackerWithSecret,
} from '../../core/schemas/trackers.ts';

/** Connects a project to outside trackers, in which its issues are mirrored. */
export interface TrackersApi {
  /**
   * Connects a tracker even if its credential or target is wrong: its health then says so, and its tasks wait. `origin`
   * is the address at which this service was reached.
   */
  create(operation: string, tracker: NewTracker, origin: string): Promise<TrackerWithSecret>;
  get(id: string): Tracker;
  list(query: PageQuery): Page<Tracker>;
  update(id: string, changes: TrackerChanges): Promise<Tracker>;
  /** Disconnects a tracker. The copies stay there, and the issues keep their links to them. */
  remove(id: string): void;
  /** Polls and retries the waiting tasks now, without waiting until they are due. */
  sync(id: string, options: TrackerSync): Tracker;
  /** Replaces the secret with which the tracker's webhook is verified. */
  rotateSecret(id: string, operation: string, options: InboundSecret): Promise<TrackerWithSecret>;
  tasks(id: string, query: PageQuery): Page<TrackerTask>;
  dropTask(id: string, task: string): void;
  /** Handles a request from the tracker's webhook. Its content is used only once its signature or token is verified. */
  receive(id: string, headers: [string, string][], bytes: Uint8Array): Promise<void>;
}
