import type { ByteSource } from '../../zip/source.ts';
import { latin1 } from '../step/bytes.ts';
import { Scanner } from '../step/scanner.ts';
import { GrowingText } from '../store/text.ts';
import { asStored } from '../utf16.ts';
import { openContent } from './content.ts';
import { readSchema, truncated } from './header.ts';
import { Indexer } from './indexer.ts';
import type { Reading, Steps } from './reading.ts';

export type OpenSource = () => ByteSource | Promise<ByteSource>;

const STEP = 1 << 20;
const SAVED_EVERY = 32 << 20;
/**
 * A stream that cannot seek is unpacked from its start each time that reading resumes, so it is interrupted less often.
 */
const UNSEEKABLE_LEFT_EVERY = 256 << 20;
const LAST_WORDS = /END-ISO-10303-21\s*;$/i;

/** Indexes the records of a text as it arrives. */
class Follower {
  /** Tells whether the file's last statement has been scanned. */
  ended = false;
  readonly #reading: Reading;
  readonly #text: GrowingText;
  readonly #scanner: Scanner;
  #indexer: Indexer | undefined;
  #waitsFor: number;

  constructor(reading: Reading, text: GrowingText) {
    this.#reading = reading;
    this.#text = text;
    this.#scanner = new Scanner(text, reading.state.position);
    this.#waitsFor = text.length + STEP;
  }

  /** Indexes the text that has arrived since the last call. It yields true where it is time to save. */
  *catchUp(): Steps {
    const { state } = this.#reading;
    const text = this.#text;
    if (this.ended || (text.length < this.#waitsFor && !text.complete)) return;
    state.schema ??= readSchema(text);
    if (state.schema) {
      this.#indexer ??= new Indexer(this.#reading, state.schema);
      this.#scanner.resume();
      while (this.#step(this.#indexer)) yield this.#indexer.full;
    }
    // A statement that is not all there is scanned again from its start, so wait for twice as much of it.
    this.#waitsFor = text.length + Math.max(STEP / 2, text.length - this.#scanner.end);
    yield !this.ended && text.length - state.length >= SAVED_EVERY;
  }

  /** Stores the index so far, and tells how far it goes. */
  flush(): number {
    this.#indexer?.flush();
    this.#reading.state.length = this.#text.length;
    return this.#scanner.end;
  }

  release(): void {
    this.#indexer?.release();
    this.#text.release();
  }

  /** Indexes one stretch of the text. Returns false when there is no more to scan for now. */
  #step(indexer: Indexer): boolean {
    const scanner = this.#scanner;
    const { state } = this.#reading;
    for (const until = scanner.end + 2 * STEP; scanner.end < until && !indexer.full; ) {
      if (this.ended || !scanner.next()) return false;
      if (scanner.id >= 0) {
        indexer.add(scanner);
        state.dataEnd = scanner.end;
      } else if (scanner.name.startsWith('END') && scanner.end - scanner.start < 1024)
        this.ended = LAST_WORDS.test(latin1(scanner.bytes()));
    }
    return !this.ended;
  }
}

/** Stores the text and indexes its records. This is the one pass over the file that a model has to wait for. */
export async function* scan(reading: Reading, source: OpenSource): AsyncGenerator<boolean, void> {
  const content = await openContent(await source());
  const resumed = reading.state.length;
  const seekable = content.seekable && content.encoding === 'bytes';
  const expected = content.encoding === 'bytes' ? content.size : content.size / 2;
  const text = new GrowingText(reading.store, resumed);
  const follower = new Follower(reading, text);
  let passed = seekable ? resumed : 0;
  try {
    for await (const chunk of asStored(content.stream(passed), content.encoding)) {
      text.write(chunk.subarray(Math.max(0, resumed - passed)));
      passed += chunk.length;
      if (passed < resumed && passed % STEP < chunk.length) yield false;
      for (const due of follower.catchUp()) {
        if (due) reading.save(follower.flush(), Math.min(1, text.length / expected));
        yield due && (seekable || text.length - resumed >= UNSEEKABLE_LEFT_EVERY);
      }
    }
    text.end();
    for (const due of follower.catchUp()) {
      if (due) follower.flush();
      yield false;
    }
    if (!follower.ended) throw truncated();
    follower.flush();
  } finally {
    follower.release();
  }
}
