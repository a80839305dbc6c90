import type { UploadProgress } from '@storeyboard/sdk';

const WIDTH = 30;
const LABELS = { uploading: 'Uploading', reading: 'Reading' };
const CLEAR_LINE = '\r\x1b[K';

/** Draws a bar on a terminal. In a log it writes one line for each quarter of a phase. */
export class ProgressBar {
  readonly #stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>;
  #lastLine = '';

  constructor(stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr) {
    this.#stream = stream;
  }

  show({ phase, progress }: UploadProgress): void {
    const { isTTY } = this.#stream;
    const steps = isTTY ? 100 : 4;
    const share = Math.floor((progress ?? 0) * steps) / steps;
    const bar = '#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '-');
    const line = `${LABELS[phase].padEnd(9)} [${bar}] ${String(Math.round(share * 100)).padStart(3)}%`;
    if (line !== this.#lastLine) this.#stream.write(isTTY ? CLEAR_LINE + line : `${line}\n`);
    this.#lastLine = line;
  }

  clear(): void {
    if (this.#stream.isTTY && this.#lastLine) this.#stream.write(CLEAR_LINE);
  }
}
