const KiB = 1024;
const MiB = 1024 * KiB;

export const LIMITS = {
  ifcBytes: 1024 * MiB,
  listDepth: 32,
  nodes: 20_000,
  liveEdits: 50_000,
  editsPerRequest: 10_000,
  issues: 20_000,
  messageBytes: 8 * MiB,
  /** A JSON body counts as value-count.ts says. A request of 10,000 edits counts under half of this. */
  jsonValues: 400_000,
  /** This is more than the values in a full message of the shortest edits. */
  updateValues: 1_000_000,
  textBytes: 64 * KiB,
  bcfBytes: 100_000_000,
  sheetBytes: 20_000_000,
  idsBytes: 20_000_000,
  sockets: 500,
  messagesPerSecond: 200,
  pageSize: 500,
  /** An edit or issue is one SQLite row, which holds 2 MB with the value before it. */
  recordBytes: 256 * KiB,
  /** A live document is held in its object's memory, and in each client's. */
  projectBytes: 48 * MiB,
  /** All live edits also pass through one call between objects, which carries 32 MiB. */
  modelBytes: 28 * MiB,
  /** Every presence state goes to every socket. */
  presenceBytes: 8 * KiB,
} as const;

export const formatCount = (n: number): string => n.toLocaleString('en-US');

const BYTE_UNITS = { GiB: 1024 * MiB, MiB, MB: 1_000_000, KiB, kB: 1000, bytes: 1 };

/** Writes a limit in the largest unit that divides it, so that a message is as exact as the limit: 64 KiB, 100 MB. */
export function formatBytes(bytes: number): string {
  const [unit, size] = Object.entries(BYTE_UNITS).find(([, size]) => bytes % size === 0) ?? ['bytes', 1];
  return `${formatCount(bytes / size)} ${unit}`;
}

const utf8 = new TextEncoder();

/** Encodes only when the length alone cannot tell: a UTF-16 unit takes 1 to 3 bytes. */
export const fitsBytes = (text: string, bytes: number): boolean =>
  text.length * 3 <= bytes || (text.length <= bytes && utf8.encode(text).length <= bytes);
