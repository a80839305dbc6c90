import type { Specification } from './ids.ts';

const PART_LENGTH = 200_000;

/**
 * Collects specifications as JSON, in parts that are checked one after the other. As objects, and then as tests, those
 * of a large file would take many times its size.
 */
export class SpecificationParts {
  count = 0;
  readonly #finished: string[] = [];
  #current: string[] = [];
  #length = 0;

  add(specification: Specification): void {
    const json = JSON.stringify(specification);
    this.count++;
    this.#current.push(json);
    this.#length += json.length;
    if (this.#length > PART_LENGTH) this.#finishPart();
  }

  end(): string[] {
    if (this.#current.length) this.#finishPart();
    return this.#finished;
  }

  #finishPart(): void {
    this.#finished.push(['[', this.#current.join(), ']'].join(''));
    this.#current = [];
    this.#length = 0;
  }
}

export const parseSpecifications = (part: string): Specification[] => JSON.parse(part);
