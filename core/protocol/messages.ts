// Reads and writes the y-websocket wire format, and message 100. docs/developers/protocol.md describes both.
import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';

export const PROTOCOL_VERSION = 1;

export const CLOSE = {
  unauthorized: 4401,
  notApplied: 4403,
  gone: 4404,
  rebuilt: 4409,
  tooLarge: 4413,
  tooFast: 4429,
  tryAgain: 1013,
} as const;

/** The platform answers this text frame without waking the object. */
export const HEARTBEAT = { ping: 'ping', pong: 'pong' } as const;

/** The server answers with a refusal for each record that it does not take. */
export interface Refusal {
  /** This is the id of the refused edit or action. */
  id: string;
  /** This stable code says why the change was refused. */
  code: string;
  /** This text tells people why the change was refused. */
  detail: string;
}

/** Message 100 holds this JSON: `protocol` and `ask` from a client, `saved` and `refused` from the server. */
export interface Control {
  protocol?: number;
  ask?: string[];
  saved?: string[];
  refused?: Refusal[];
  /** The answer to `ask` lists here the ids that were neither saved nor refused. */
  unknown?: string[];
}

export interface AwarenessEntry {
  client: number;
  clock: number;
  /** The state is JSON text; `null` says that the client has left. */
  state: string;
}

const SYNC_STEPS = ['state-vector', 'missing', 'update'] as const;
export const MESSAGE_TYPE = { sync: 0, awareness: 1, queryAwareness: 3, control: 100 } as const;

export type Message =
  | { kind: (typeof SYNC_STEPS)[number]; bytes: Uint8Array }
  | { kind: 'awareness'; entries: AwarenessEntry[] }
  | { kind: 'control'; control: Control };

export function writeMessage(message: Message): Uint8Array<ArrayBuffer> {
  return encoding.encode((encoder) => {
    if (message.kind === 'control') {
      encoding.writeVarUint(encoder, MESSAGE_TYPE.control);
      encoding.writeVarString(encoder, JSON.stringify(message.control));
    } else if (message.kind === 'awareness') {
      encoding.writeVarUint(encoder, MESSAGE_TYPE.awareness);
      encoding.writeVarUint8Array(encoder, writeAwareness(message.entries));
    } else {
      encoding.writeVarUint(encoder, MESSAGE_TYPE.sync);
      encoding.writeVarUint(encoder, SYNC_STEPS.indexOf(message.kind));
      encoding.writeVarUint8Array(encoder, message.bytes);
    }
  });
}

/** Throws on a damaged message. Types that this release does not know are `unknown`, to be ignored. */
export function readMessage(bytes: Uint8Array): Message | { kind: 'query-awareness' } | { kind: 'unknown' } {
  const decoder = decoding.createDecoder(bytes);
  switch (decoding.readVarUint(decoder)) {
    case MESSAGE_TYPE.sync: {
      const kind = SYNC_STEPS[decoding.readVarUint(decoder)];
      return kind ? { kind, bytes: decoding.readVarUint8Array(decoder) } : { kind: 'unknown' };
    }
    case MESSAGE_TYPE.awareness:
      return { kind: 'awareness', entries: readAwareness(decoding.readVarUint8Array(decoder)) };
    case MESSAGE_TYPE.queryAwareness:
      return { kind: 'query-awareness' };
    case MESSAGE_TYPE.control:
      return { kind: 'control', control: { ...JSON.parse(decoding.readVarString(decoder)) } };
    default:
      return { kind: 'unknown' };
  }
}

function writeAwareness(entries: AwarenessEntry[]): Uint8Array {
  return encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, entries.length);
    for (const { client, clock, state } of entries) {
      encoding.writeVarUint(encoder, client);
      encoding.writeVarUint(encoder, clock);
      encoding.writeVarString(encoder, state);
    }
  });
}

function readAwareness(bytes: Uint8Array): AwarenessEntry[] {
  const decoder = decoding.createDecoder(bytes);
  const entries: AwarenessEntry[] = [];
  for (let left = decoding.readVarUint(decoder); left > 0; left--)
    entries.push({
      client: decoding.readVarUint(decoder),
      clock: decoding.readVarUint(decoder),
      state: decoding.readVarString(decoder),
    });
  return entries;
}
