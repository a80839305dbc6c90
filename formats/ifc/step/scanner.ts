import { LIMITS } from '../../../core/limits.ts';
import { IfcError } from '../error.ts';
import type { PagedText } from '../store/text.ts';
import * as B from './bytes.ts';
import { nameAt } from './names.ts';

const WINDOW_BYTES = 256 << 10;
/** The scanner may look this many bytes ahead of, and behind, its position without moving the window. */
const LOOK_AHEAD_BYTES = 16 << 10;
const LOOK_BEHIND_BYTES = 64;
/** This many bytes of a broken string are searched for the end of its record. */
const MAX_RECOVERY_BYTES = 16 << 10;
const NEXT_RECORD = /;\s*(#\d+\s*=|ENDSEC\s*;)/;

const MAX_DEPTH = LIMITS.listDepth + 1;
const LEAVE_FAST_LOOP = 64;

/**
 * Gives what each byte adds to the depth of lists. Bytes that need a closer look overshoot the limit, so the hot loop
 * has only one test.
 */
const DEPTH_CHANGES = new Int8Array(256);
DEPTH_CHANGES[B.OPEN_PAREN] = 1;
DEPTH_CHANGES[B.CLOSE_PAREN] = -1;
for (const byte of [B.QUOTE, B.SEMICOLON, B.SLASH, B.EQUALS]) DEPTH_CHANGES[byte] = LEAVE_FAST_LOOP;

/**
 * Finds the statements of a STEP file, one at a time, through a window that slides over its text, so a statement may
 * have any length. After a syntax error it recovers at the next record.
 */
export class StepScanner {
  start = 0;
  end = 0;
  /** The id is the record's number, or -1 for any other statement. */
  id = -1;
  /** The name is the record's class or the statement's first word, in upper case. */
  name = '';
  /** A statement is broken if its brackets do not match, or if it lacks its end. */
  broken = false;

  readonly #text: PagedText;
  readonly #window = new Uint8Array(WINDOW_BYTES);
  #base = 0;
  #filled = 0;
  /** The window must move before this position is read. */
  #limit = 0;
  #at = 0;

  constructor(text: PagedText, from: number) {
    this.#text = text;
    this.end = from;
    this.#moveTo(from);
  }

  /** Moves to the next statement. Returns false when the text ends, even within a statement. */
  next(): boolean {
    if (!this.#skipBlank()) return false;
    this.start = this.#base + this.#at;
    this.broken = false;
    this.#readHead();
    if (!this.#skipBody()) return false;
    this.end = this.#base + this.#at;
    return true;
  }

  /** Goes back to the end of the last whole statement, for when the text has grown. */
  resume(): void {
    this.#moveTo(this.end);
  }

  /** Returns the statement's bytes, which are valid until the scanner moves on. */
  bytes(): Uint8Array {
    if (this.start < this.#base) return this.#text.slice(this.start, this.end - this.start);
    return this.#window.subarray(this.start - this.#base, this.end - this.#base);
  }

  #moveTo(position: number): void {
    this.#base = Math.max(0, position - LOOK_BEHIND_BYTES);
    this.#filled = this.#text.copyTo(this.#window, this.#base);
    const isLast = this.#text.complete && this.#base + this.#filled === this.#text.length;
    this.#limit = isLast ? this.#filled : this.#filled - LOOK_AHEAD_BYTES;
    this.#at = position - this.#base;
  }

  /** Tells whether any text is left, and moves the window on if need be. */
  #hasMore(): boolean {
    if (this.#at < this.#limit) return true;
    if (this.#base + this.#at >= this.#text.length - (this.#text.complete ? 0 : LOOK_AHEAD_BYTES)) return false;
    this.#moveTo(this.#base + this.#at);
    return true;
  }

  #skipBlank(): boolean {
    const bytes = this.#window;
    while (this.#hasMore()) {
      const byte = bytes[this.#at] as number;
      if (byte === B.SLASH && bytes[this.#at + 1] === B.STAR) this.#skipComment();
      // Bytes past ASCII are byte-order marks and no-break spaces, left by editors.
      else if (byte <= B.SPACE || byte > 127 || byte === B.SEMICOLON) this.#at++;
      else return true;
    }
    return false;
  }

  #skipComment(): void {
    const bytes = this.#window;
    for (this.#at += 3; this.#hasMore(); this.#at++)
      if (bytes[this.#at] === B.SLASH && bytes[this.#at - 1] === B.STAR) break;
    this.#at++;
  }

  #readHead(): void {
    const bytes = this.#window;
    const end = this.#filled;
    let at = this.#at;
    this.id = -1;
    if (bytes[at] === B.HASH && B.isDigit(bytes[at + 1] as number)) {
      let id = 0;
      for (at++; at < end && B.isDigit(bytes[at] as number); at++) id = id * 10 + ((bytes[at] as number) - B.ZERO);
      at = B.afterBlank(bytes, at, end);
      if (bytes[at] === B.EQUALS && id <= Number.MAX_SAFE_INTEGER) {
        this.id = id;
        at = B.afterBlank(bytes, at + 1, end);
      } else at = this.#at;
    }
    this.name = nameAt(bytes, at, end);
    this.#at = at + this.name.length;
  }

  #skipBody(): boolean {
    const bytes = this.#window;
    let depth = 0;
    while (this.#hasMore()) {
      const limit = this.#limit;
      let at = this.#at;
      for (; at < limit; at++) {
        const next = depth + (DEPTH_CHANGES[bytes[at] as number] as number);
        if (next >>> 0 > MAX_DEPTH) break;
        depth = next;
      }
      this.#at = at;
      if (at === limit) continue;
      const byte = bytes[at] as number;
      if (byte === B.OPEN_PAREN) throw this.#tooDeepError();
      if (byte === B.CLOSE_PAREN) this.broken = true;
      if (byte === B.SEMICOLON) {
        this.#at++;
        this.broken ||= depth !== 0;
        return true;
      }
      if (this.#breaksAt(byte)) {
        this.broken = true;
        return true;
      }
    }
    return false;
  }

  /** Passes what begins with this byte, unless it shows that the statement should have ended before. */
  #breaksAt(byte: number): boolean {
    if (byte === B.QUOTE) return this.#breaksInString();
    if (byte === B.EQUALS && this.#backToRecord()) return true;
    if (byte === B.SLASH && this.#window[this.#at + 1] === B.STAR) this.#skipComment();
    else this.#at++;
    return false;
  }

  /** At an `=` that follows a record's number, goes back to its `#`. */
  #backToRecord(): boolean {
    const from = Math.max(this.#at - LOOK_BEHIND_BYTES, this.start - this.#base + 1, 0);
    const found = B.latin1(this.#window, from, this.#at).search(/#\d+\s*$/);
    if (found >= 0) this.#at = from + found;
    return found >= 0;
  }

  #breaksInString(): boolean {
    const bytes = this.#window;
    const opening = this.#base + this.#at++;
    let searched = opening;
    while (this.#hasMore()) {
      const limit = this.#limit;
      let at = this.#at;
      while (at < limit && bytes[at] !== B.QUOTE) at++;
      this.#at = at;
      if (at === limit) continue;
      const role = B.roleOfQuote(bytes, at, this.#filled);
      this.#at += Math.max(role, 1);
      if (role === B.CLOSING_QUOTE) return false;
      if (role !== B.UNDOUBLED_QUOTE) continue;
      if (this.#recoverWithin(searched, this.#base + at)) return true;
      searched = this.#base + at;
    }
    return this.#text.complete && this.#recoverWithin(searched, this.#text.length);
  }

  /** A string that proves broken may have swallowed the end of its record. If so, goes back there. */
  #recoverWithin(from: number, to: number): boolean {
    const length = Math.min(to - from, MAX_RECOVERY_BYTES);
    const at = from - this.#base;
    const bytes = at >= 0 ? this.#window.subarray(at, at + length) : this.#text.slice(from, length);
    const found = B.latin1(bytes).search(NEXT_RECORD);
    if (found < 0) return false;
    if (at >= LOOK_BEHIND_BYTES) this.#at = at + found + 1;
    else this.#moveTo(from + found + 1);
    return true;
  }

  #tooDeepError(): IfcError {
    const where = this.id < 0 ? 'The file' : `Record #${this.id}`;
    return new IfcError('too-large', `${where} nests lists more than ${LIMITS.listDepth} deep, which is the limit.`);
  }
}
