// What a tracker has to offer. Each file in services/ is one TrackerService; nothing else knows which it talks to.

/** `key` is a UUID that the copy must carry, so that it is recognised after a lost reply and in an echo. */
interface Outgoing {
  key: string;
  text: string;
  /** Opens the issue on the review page. */
  url: string;
}

export interface OutgoingIssue extends Outgoing {
  title: string;
  facts: [label: string, value: string][];
}

export interface OutgoingComment extends Outgoing {
  author: string;
}

export interface RemoteLink {
  id: string;
  url: string;
}

export interface RemoteIssue {
  id: string;
  /** Undefined where an event does not say. */
  closed: boolean | undefined;
  /** Epoch milliseconds, by the tracker's clock. */
  updatedAt: number | undefined;
  key?: string;
}

export interface RemoteComment {
  id: string;
  author: string | undefined;
  text: string;
  createdAt: number | undefined;
  key: string | undefined;
  /** Written by the tracker itself, or meant for only some of its users. */
  hidden?: boolean;
}

/** Methods throw TrackerError. */
export interface TrackerClient {
  /** Proves the credential and the target. */
  check(): Promise<void>;
  create(issue: OutgoingIssue): Promise<RemoteLink>;
  /** The issue made with this key after `since`. Left out where `create` and `comment` are safe to repeat. */
  find?(key: string, since: number): Promise<RemoteLink | undefined>;
  update(id: string, issue: OutgoingIssue): Promise<void>;
  /** Safe to repeat. Gives the issue's new `updatedAt`. */
  setClosed(id: string, closed: boolean): Promise<number | undefined>;
  /** Gives the new comment's id. */
  comment(id: string, comment: OutgoingComment): Promise<string>;
  read(id: string): Promise<RemoteIssue>;
  comments(id: string): AsyncIterable<RemoteComment>;
  changedSince(since: number): AsyncIterable<RemoteIssue>;
}

export interface ClientSettings {
  /** Without a closing slash. */
  baseUrl: string;
  target: string;
  credential: string;
  issueType: string | null;
}

/** A request from the tracker's own webhook. */
export interface Inbound {
  headers: Headers;
  bytes: Uint8Array;
}

export type Notice = { issue: RemoteIssue; by: string | undefined } | { on: string; comment: RemoteComment };

export interface TrackerConnector {
  name: string;
  /** Null where every customer has their own. */
  baseUrl: string | null;
  target: { pattern: RegExp; example: string };
  /** What to check when the credential is refused. */
  credentialHint: string;
  /** How long a new issue may stay hidden from `find`, in milliseconds. */
  findLag: number;
  /** The time to leave between writes once a short burst is spent, in milliseconds. */
  writeGap: number;
  connect(settings: ClientSettings): TrackerClient;
  verify(request: Inbound, secret: string): Promise<boolean>;
  /** Undefined for an event that is of no interest, or about another target. */
  notice(request: Inbound, target: string): Notice | undefined;
}
