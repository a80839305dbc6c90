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

export interface TrackersApi {
  /** A wrong credential or target does not refuse the connection: its health tells of it, and work waits. */
  create(operation: string, tracker: NewTracker, origin: string): Promise<TrackerWithSecret>;
  get(id: string): Tracker;
  list(query: PageQuery): Page<Tracker>;
  update(id: string, changes: TrackerChanges): Promise<Tracker>;
  /** The copies stay in the tracker, and the issues keep their links to them. */
  remove(id: string): void;
  /** Polls, and tries waiting work again, without waiting for their time. */
  sync(id: string, options: TrackerSync): Tracker;
  rotateSecret(id: string, operation: string, options: InboundSecret): Promise<TrackerWithSecret>;
  tasks(id: string, query: PageQuery): Page<TrackerTask>;
  dropTask(id: string, task: string): void;
  /** A request from the tracker's own webhook. Nothing in it is read before its proof has been checked. */
  receive(id: string, headers: [string, string][], bytes: Uint8Array): Promise<void>;
}
