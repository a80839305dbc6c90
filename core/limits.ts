const KiB = 1024;
const MiB = 1024 * KiB;

/** The service enforces these limits, so an app can check them before it sends. */
export const LIMITS = {
  /** An IFC file may have this many bytes, unzipped. */
  ifcBytes: 1024 * MiB,
  /** The lists in one record of an IFC file may be nested this deep. */
  listDepth: 32,
  /** A model's spatial structure may have this many nodes. */
  nodes: 20_000,
  /** A model may have this many live edits. */
  liveEdits: 50_000,
  /** One request may hold this many edits. */
  editsPerRequest: 10_000,
  /** A project may have this many issues. */
  issues: 20_000,
  /** An issue may name this many objects beside its pin. */
  issueObjects: 10_000,
  /** An issue's objects may have this many bytes as JSON, so that the old and the new ones fit in one history row. */
  issueObjectsBytes: 900 * KiB,
  /** A change may leave an issue with this many bytes as JSON, disputes included, so that its event fits in one row. */
  issueBytes: 1280 * KiB,
  /** A socket's message, or a JSON body, may have this many bytes. */
  messageBytes: 8 * MiB,
  /**
   * A JSON body may hold this many values, where an object or a list counts as several. A request full of edits counts
   * under half of this.
   */
  jsonValues: 400_000,
  /** One Yjs update may hold this many values, which is more than a full message of the shortest edits has. */
  updateValues: 1_000_000,
  /** One text value may have this many bytes of UTF-8. */
  textBytes: 64 * KiB,
  /** A BCF file to import may have this many bytes. */
  bcfBytes: 100_000_000,
  /** A sheet to import may have this many bytes. */
  sheetBytes: 20_000_000,
  /** An IDS file may have this many bytes. */
  idsBytes: 20_000_000,
  /** This many sockets may be open on one live document. */
  sockets: 500,
  /** One socket may send this many messages a second. */
  messagesPerSecond: 200,
  /** One page of a list may have this many items. */
  pageSize: 500,
  /**
   * A list in an edit may have this many bytes as JSON. An edit or issue is one SQLite row, which holds 2 MB with the
   * value before it.
   */
  recordBytes: 256 * KiB,
  /**
   * A project's issues and comments may have this many bytes as JSON, since a live document is held in its object's
   * memory, and in each client's.
   */
  projectBytes: 48 * MiB,
  /**
   * A model's structure and live edits may have this many bytes as JSON. All live edits pass through one call between
   * objects, which carries 32 MiB.
   */
  modelBytes: 28 * MiB,
  /** One presence state may have this many bytes as JSON, since every state goes to every socket. */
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

/**
 * Tells whether text fits in this many bytes of UTF-8. It encodes only when the length alone cannot tell: a UTF-16 unit
 * takes 1 to 3 bytes.
 */
export const fitsBytes = (text: string, bytes: number): boolean =>
  text.length * 3 <= bytes || (text.length <= bytes && utf8.encode(text).length <= bytes);
