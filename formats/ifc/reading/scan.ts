import type { ByteSource } from '../../zip/source.ts';
import { latin1 } from '../step/bytes.ts';
import { StepScanner } from '../step/scanner.ts';
import { GrowingText } from '../store/text.ts';
import { toStoredEncoding } from '../utf16.ts';
import { openIfcContent } from './content.ts';
import type { PhaseSteps, ReadContext } from './context.ts';
import { readSchema, truncatedFileError } from './header.ts';
import { RecordIndexer } from './record-indexer.ts';

export type OpenSource = () => ByteSource | Promise<ByteSource>;

const STEP_BYTES = 1 << 20;
const SAVE_INTERVAL_BYTES = 32 << 20;
/**
 * A stream that cannot seek is unpacked from its start each time that reading resumes, so it is interrupted less often.
 */
const UNSEEKABLE_STOP_INTERVAL_BYTES = 256 << 20;
const END_STATEMENT = /END-ISO-10303-21\s*;$/i;

/** Indexes the records of a text as it arrives. */
class IncrementalIndexer {
  /** Tells whether the file's last statement has been scanned. */
  ended = false;
  readonly #context: ReadContext;
  readonly #text: GrowingText;
  readonly #scanner: StepScanner;
  #indexer: RecordIndexer | undefined;
  #nextScanLength: number;

  constructor(context: ReadContext, text: GrowingText) {
    this.#context = context;
    this.#text = text;
    this.#scanner = new StepScanner(text, context.state.position);
    this.#nextScanLength = text.length + STEP_BYTES;
  }

  /** Indexes the text that has arrived since the last call. It yields true where it is time to save. */
  *catchUp(): PhaseSteps {
    const { state } = this.#context;
    const text = this.#text;
    if (this.ended || (text.length < this.#nextScanLength && !text.complete)) return;
    state.schema ??= readSchema(text);
    if (state.schema) {
      this.#indexer ??= new RecordIndexer(this.#context, state.schema);
      this.#scanner.resume();
      while (this.#step(this.#indexer)) yield this.#indexer.isFull;
    }
    // A statement that is not all there is scanned again from its start, so wait for twice as much of it.
    this.#nextScanLength = text.length + Math.max(STEP_BYTES / 2, text.length - this.#scanner.end);
    yield !this.ended && text.length - state.length >= SAVE_INTERVAL_BYTES;
  }

  /** Stores the index so far, and tells how far it goes. */
  flush(): number {
    this.#indexer?.flush();
    this.#context.state.length = this.#text.length;
    return this.#scanner.end;
  }

  release(): void {
    this.#indexer?.release();
    this.#text.release();
  }

  /** Indexes one stretch of the text. Returns false when there is no more to scan for now. */
  #step(indexer: RecordIndexer): boolean {
    const scanner = this.#scanner;
    const { state } = this.#context;
    for (const until = scanner.end + 2 * STEP_BYTES; scanner.end < until && !indexer.isFull; ) {
      if (this.ended || !scanner.next()) return false;
      if (scanner.id >= 0) {
        indexer.add(scanner);
        state.dataEnd = scanner.end;
      } else if (scanner.name.startsWith('END') && scanner.end - scanner.start < 1024)
        this.ended = END_STATEMENT.test(latin1(scanner.bytes()));
    }
    return !this.ended;
  }
}

/** Stores the text and indexes its records. This is the one pass over the file that a model has to wait for. */
export async function* scan(context: ReadContext, source: OpenSource): AsyncGenerator<boolean, void> {
  const content = await openIfcContent(await source());
  const resumeOffset = context.state.length;
  const seekable = content.seekable && content.encoding === 'bytes';
  const expectedLength = content.encoding === 'bytes' ? content.size : content.size / 2;
  const text = new GrowingText(context.store, resumeOffset);
  const indexer = new IncrementalIndexer(context, text);
  let streamOffset = seekable ? resumeOffset : 0;
  try {
    for await (const chunk of toStoredEncoding(content.stream(streamOffset), content.encoding)) {
      text.write(chunk.subarray(Math.max(0, resumeOffset - streamOffset)));
      streamOffset += chunk.length;
      if (streamOffset < resumeOffset && streamOffset % STEP_BYTES < chunk.length) yield false;
      for (const shouldSave of indexer.catchUp()) {
        if (shouldSave) context.save(indexer.flush(), Math.min(1, text.length / expectedLength));
        yield shouldSave && (seekable || text.length - resumeOffset >= UNSEEKABLE_STOP_INTERVAL_BYTES);
      }
    }
    text.end();
    for (const shouldSave of indexer.catchUp()) {
      if (shouldSave) indexer.flush();
      yield false;
    }
    if (!indexer.ended) throw truncatedFileError();
    indexer.flush();
  } finally {
    indexer.release();
  }
}
