import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import type { XmlListener } from '../../xml/events.ts';
import { unescapeCellText } from './text.ts';

const STRINGS_PER_BLOCK = 256;
const MAX_CHARACTERS = 12_000_000;
/** Each string counts as this many characters more than it has. */
const STRING_OVERHEAD = 2;
const MAX_STRING_LENGTH = 1 << 20;

/** Gathers a string from its runs of `<t>`, without the phonetic reading that Japanese Excel adds. */
export class RichText {
  #text = '';
  #inText = false;
  #inPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#inPhonetic = true;
    this.#inText = name === 'v' || (name === 't' && !this.#inPhonetic);
  }

  add(text: string): void {
    if (this.#inText) this.#text += text;
    if (this.#text.length > MAX_STRING_LENGTH)
      throw tooLarge(`One text value may be at most ${formatBytes(LIMITS.textBytes)}, and a cell is far longer.`);
  }

  close(name: string): void {
    if (name === 'rPh') this.#inPhonetic = false;
    this.#inText = false;
  }

  take(): string {
    const text = unescapeCellText(this.#text);
    this.#text = '';
    return text;
  }
}

/** Holds a workbook's shared strings joined in blocks: as separate strings they would take several times the memory. */
export class SharedStrings {
  readonly #blocks: { text: string; ends: Uint32Array }[] = [];
  #pending: string[] = [];
  #characters = 0;

  listener(): XmlListener {
    const rich = new RichText();
    return {
      open: (name) => rich.open(name),
      text: (text) => rich.add(text),
      close: (name) => {
        rich.close(name);
        if (name === 'si') this.#add(rich.take());
        if (name === 'sst' || this.#pending.length === STRINGS_PER_BLOCK) this.#finishBlock();
      },
    };
  }

  at(index: number): string | undefined {
    const block = this.#blocks[Math.floor(index / STRINGS_PER_BLOCK)];
    const end = block?.ends[index % STRINGS_PER_BLOCK];
    return end === undefined ? undefined : block?.text.slice(block.ends[(index % STRINGS_PER_BLOCK) - 1] ?? 0, end);
  }

  #add(text: string): void {
    this.#characters += text.length + STRING_OVERHEAD;
    if (this.#characters > MAX_CHARACTERS)
      throw tooLarge(
        `A workbook may hold at most ${MAX_CHARACTERS / 1_000_000} million characters of different texts. ` +
          'Send it in several parts.',
      );
    this.#pending.push(text);
  }

  #finishBlock(): void {
    let end = 0;
    const ends = Uint32Array.from(this.#pending, ({ length }) => (end += length));
    this.#blocks.push({ text: this.#pending.join(''), ends });
    this.#pending = [];
  }
}
