const FLOAT_BITS = new DataView(new ArrayBuffer(8));

/** Computes a quick hash of 52 bits, which a number holds exactly. It finds differences; it does not resist forgery. */
export class Digest {
  #low = 0x811c9dc5;
  #high = 0x9e3779b9;

  get value(): number {
    const low = Math.imul(this.#low ^ (this.#high >>> 15), 0x85ebca6b);
    const high = Math.imul(this.#high ^ (low >>> 13), 0xc2b2ae35);
    return (high >>> 12) * 2 ** 32 + (low >>> 0);
  }

  word(word: number): this {
    const low = Math.imul(this.#low ^ word, 0x9e3779b1);
    const high = Math.imul(this.#high + word, 0x5f356495);
    this.#low = (low << 13) | (low >>> 19);
    this.#high = (high << 17) | (high >>> 15);
    return this;
  }

  number(value: number): this {
    FLOAT_BITS.setFloat64(0, value + 0);
    return this.word(FLOAT_BITS.getInt32(0)).word(FLOAT_BITS.getInt32(4));
  }

  text(text: string): this {
    for (let at = 0; at < text.length; at++) this.word(text.charCodeAt(at));
    return this.word(-1);
  }
}
