// Each kind of tracker has its TrackerConnector in a file beside this one. No other code tells the kinds apart.

interface OutgoingMessage {
  /** The copy must carry this UUID, so that it is recognised after a lost reply and in an echo. */
  key: string;
  text: string;
  /** This address opens the issue on the review page. */
  url: string;
}

export interface OutgoingIssue extends OutgoingMessage {
  title: string;
  facts: [label: string, value: string][];
}

export interface OutgoingComment extends OutgoingMessage {
  author: string;
}

export interface RemoteLink {
  id: string;
  url: string;
}

export interface RemoteIssue {
  id: string;
  /** This is undefined if an event does not tell the state. */
  closed: boolean | undefined;
  /** The time is in epoch milliseconds, by the tracker's clock. */
  updatedAt: number | undefined;
  key?: string;
}

export interface RemoteComment {
  id: string;
  author: string | undefined;
  text: string;
  createdAt: number | undefined;
  key: string | undefined;
  /** A hidden comment was written by the tracker itself, or is meant for only some of its users. */
  hidden?: boolean;
}

/** Calls one target in a tracker. Its methods fail with a TrackerError. */
export interface TrackerClient {
  /** Verifies the credential and the target. */
  check(): Promise<void>;
  create(issue: OutgoingIssue): Promise<RemoteLink>;
  /** Finds the issue made with this key after `since`. Omit it if `create` and `comment` are safe to repeat. */
  find?(key: string, since: number): Promise<RemoteLink | undefined>;
  update(id: string, issue: OutgoingIssue): Promise<void>;
  /** Closes or reopens the issue, and returns its new `updatedAt`. It must be safe to repeat. */
  setClosed(id: string, closed: boolean): Promise<number | undefined>;
  /** Adds a comment, and returns its id. */
  comment(id: string, comment: OutgoingComment): Promise<string>;
  read(id: string): Promise<RemoteIssue>;
  comments(id: string): AsyncIterable<RemoteComment>;
  changedSince(since: number): AsyncIterable<RemoteIssue>;
}

export interface TrackerClientSettings {
  /** The URL has no trailing slash. */
  baseUrl: string;
  target: string;
  credential: string;
  issueType: string | null;
}

/** Holds a request from the tracker's webhook. */
export interface InboundRequest {
  headers: Headers;
  bytes: Uint8Array;
}

/** A tracker's webhook reports either an issue's state or a new comment. */
export type TrackerEvent =
  { issue: RemoteIssue; changedBy: string | undefined } | { issueId: string; comment: RemoteComment };

/** Describes one kind of tracker, makes its clients and reads its webhooks. */
export interface TrackerConnector {
  name: string;
  /** The default address is null if every customer has their own. */
  baseUrl: string | null;
  target: { pattern: RegExp; example: string };
  /** Tells an admin what to check when the credential is refused. */
  credentialHint: string;
  /** A new issue may stay hidden from `find` for this long. */
  findLagMs: number;
  /** Writes are spaced this far apart after a short burst. */
  writeGapMs: number;
  connect(settings: TrackerClientSettings): TrackerClient;
  /** Tells whether the request was sent by someone who has the secret. */
  verify(request: InboundRequest, secret: string): Promise<boolean>;
  /** Returns undefined for an event that is of no interest, or is about another target. */
  parseEvent(request: InboundRequest, target: string): TrackerEvent | undefined;
}
