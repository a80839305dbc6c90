import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { furnish } from './furnishing.ts';

interface StepRecord {
  id: number;
  body: string;
}

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';
const ONLY_ONCE = /^IFC(PROJECT|SITE|BUILDING|BUILDINGSTOREY|\w*UNIT\w*|GEOMETRICREPRESENTATION\w*CONTEXT)\(/;
const SPACING = 30_000;
const TILES_PER_ROW = 24;

function furnishedBuilding(): { head: string; lines: StepRecord[] } {
  const text = sampleBuilding();
  const lines = Array.from(text.matchAll(/^#(\d+)=(.*);$/gm), ([, id, body = '']) => ({ id: Number(id), body }));
  const first = (prefix: string): StepRecord => lines.find(({ body }) => body.startsWith(prefix)) as StepRecord;
  const storey = first('IFCBUILDINGSTOREY(');
  furnish((body) => `#${lines.push({ id: lines.length + 1, body })}`, {
    context: `#${first('IFCGEOMETRICREPRESENTATIONCONTEXT(').id}`,
    storey: `#${storey.id}`,
    placement: /#\d+/.exec(storey.body)?.[0] as string,
  });
  // Several exporters write relationships last, so that the records are not in the order of their numbers.
  lines.sort((a, b) => Number(a.body.startsWith('IFCREL')) - Number(b.body.startsWith('IFCREL')));
  return { head: text.slice(0, text.indexOf('#1=')), lines };
}

/** Picks the records of a further tile: none that exist once, nor relationships that are only about those. */
function repeatableRecords(lines: StepRecord[], once: Set<number>): StepRecord[] {
  return lines.flatMap(({ id, body }) => {
    const list = body.startsWith('IFCREL') ? /\((#[#\d,]+)\)/.exec(body)?.[1] : undefined;
    const others = list?.split(',').filter((ref) => !once.has(Number(ref.slice(1))));
    if (once.has(id) || others?.length === 0) return [];
    return { id, body: list ? body.replace(`(${list})`, `(${others})`) : body };
  });
}

/** Makes a record's GlobalId end with the number of its tile. */
const withTileId = (body: string, tile: number): string =>
  body.replace(/^(\w+\('[\w$]{20})[\w$]{2}'/, (_, start) => `${start}${DIGITS[tile >> 6]}${DIGITS[tile & 63]}'`);

/** Yields the text of an IFC file of about this size: furnished sample buildings side by side, on the same storeys. */
export function* tiledBuilding(bytes: number): Generator<string> {
  const { head, lines } = furnishedBuilding();
  const once = new Set(lines.filter(({ body }) => ONLY_ONCE.test(body)).map(({ id }) => id));
  const repeated = repeatableRecords(lines, once);
  let text = head + lines.map(({ id, body }) => `#${id}=${withTileId(body, 0)};\n`).join('');
  for (let tile = 1, written = text.length; written + text.length / 2 < bytes; tile++, written += text.length) {
    yield text;
    const base = tile * (lines.length + 3);
    const [x, y] = [tile % TILES_PER_ROW, Math.floor(tile / TILES_PER_ROW)].map((place) => place * SPACING);
    const moveToTile = (body: string): string =>
      withTileId(body, tile)
        .replace(/#(\d+)/g, (ref, id) => (once.has(Number(id)) ? ref : `#${base + Number(id)}`))
        .replace('IFCLOCALPLACEMENT($', `IFCLOCALPLACEMENT(#${base}`);
    text = `#${base - 2}=IFCCARTESIANPOINT((${x}.,${y}.,0.));\n#${base - 1}=IFCAXIS2PLACEMENT3D(#${base - 2},$,$);\n`;
    text += `#${base}=IFCLOCALPLACEMENT($,#${base - 1});\n`;
    text += repeated.map(({ id, body }) => `#${base + id}=${moveToTile(body)};\n`).join('');
  }
  yield `${text}ENDSEC;\nEND-ISO-10303-21;\n`;
}
