import type { Specification } from './ids.ts';

const PART_LENGTH = 200_000;

/**
 * Collects specifications as JSON, in parts that are checked one after the other. As objects, and then as tests, those
 * of a large file would take many times its size.
 */
export class Parts {
  count = 0;
  readonly #sealed: string[] = [];
  #open: string[] = [];
  #length = 0;

  add(specification: Specification): void {
    const json = JSON.stringify(specification);
    this.count++;
    this.#open.push(json);
    this.#length += json.length;
    if (this.#length > PART_LENGTH) this.#seal();
  }

  end(): string[] {
    if (this.#open.length) this.#seal();
    return this.#sealed;
  }

  #seal(): void {
    this.#sealed.push(['[', this.#open.join(), ']'].join(''));
    this.#open = [];
    this.#length = 0;
  }
}

export const specificationsIn = (part: string): Specification[] => JSON.parse(part);
