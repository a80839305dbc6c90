// Sets of characters are written so that both RE2 and a JavaScript class with the `v` flag read them, but for `\x{..}`.

export const escapeCodePoint = (point: number): string => `\\x{${point.toString(16)}}`;

const range = (from: number, to: number): string => `${escapeCodePoint(from)}-${escapeCodePoint(to)}`;

const BLOCKS = new Map(
  Object.entries({
    BasicLatin: range(0, 0x7f),
    'Latin-1Supplement': range(0x80, 0xff),
    'LatinExtended-A': range(0x100, 0x17f),
    'LatinExtended-B': range(0x180, 0x24f),
    Greek: range(0x370, 0x3ff),
    Cyrillic: range(0x400, 0x4ff),
    Hebrew: range(0x590, 0x5ff),
    Arabic: range(0x600, 0x6ff),
    Devanagari: range(0x900, 0x97f),
    Thai: range(0xe00, 0xe7f),
    LatinExtendedAdditional: range(0x1e00, 0x1eff),
    GeneralPunctuation: range(0x2000, 0x206f),
    Hiragana: range(0x3040, 0x309f),
    Katakana: range(0x30a0, 0x30ff),
    CJKUnifiedIdeographs: range(0x4e00, 0x9fff),
    HangulSyllables: range(0xac00, 0xd7af),
    HalfwidthandFullwidthForms: range(0xff00, 0xffef),
  }),
);

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const NAME_START = String.raw`\p{L}\x{5f}\x{3a}`;

/** Spells out `\d`, `\s`, `\w`, `\i` and `\c`. In XML Schema, `\w` leaves out all punctuation, `_` included. */
export const SHORTHANDS = new Map([
  ['d', String.raw`\p{Nd}`],
  ['s', [0x20, 9, 10, 13].map(escapeCodePoint).join('')],
  ['w', String.raw`\p{L}\p{M}\p{N}\p{S}`],
  ['i', NAME_START],
  ['c', String.raw`${NAME_START}\p{Nd}\p{M}\x{2d}\x{2e}\x{b7}`],
]);

/** Returns the characters that `\p{name}` stands for, or undefined if the name is unknown. */
export const namedClass = (name: string): string | undefined =>
  CATEGORY.test(name) ? `\\p{${name}}` : name.startsWith('Is') ? BLOCKS.get(name.slice(2)) : undefined;

/** These ranges cover the basic plane without its surrogates, and the planes above it that hold characters for text. */
const PLANES = [
  [0, 0xd7ff],
  [0xe000, 0xffff],
  [0x10000, 0x3ffff],
] as const;

function textOf(from: number, to: number): string {
  let text = '';
  for (let start = from; start <= to; start += 4096)
    text += String.fromCodePoint(...Array.from({ length: Math.min(4096, to - start + 1) }, (_, at) => start + at));
  return text;
}

/** RE2 has no nested classes and no subtraction, so such a class is spelled out as the ranges that it matches. */
export function createFlattener(): (nested: string) => string {
  let everyCharacter: string[] | undefined;
  return (nested) => {
    everyCharacter ??= PLANES.map(([from, to]) => textOf(from, to));
    const runs = new RegExp(`${nested.replaceAll('\\x{', '\\u{')}{1,4096}`, 'gv');
    const ranges = everyCharacter
      .flatMap((text) => text.match(runs) ?? [])
      .map((run) => range(run.codePointAt(0) as number, [...run.slice(-2)].pop()?.codePointAt(0) as number));
    return ranges.length ? `[${ranges.join('')}]` : `[^${range(0, 0x10ffff)}]`;
  };
}
