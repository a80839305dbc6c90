import type { Line, Plan, PlanElement, PlanPoint, PlanSpace, PlanStair, Polygon } from '../../core/schemas/plans.ts';
import { captionOf } from './caption.ts';
import { distance } from './flat/rings.ts';

/** Describes a plan whose lists may be too long to hold at once. */
type PlanStream = Pick<Plan, 'bounds'> & {
  [Name in 'outline' | 'spaces' | 'elements' | 'stairs']: Iterable<Plan[Name][number]>;
};

const MARGIN_METRES = 1;
/** The scale is 1:100 on paper. */
const MM_PER_METRE = 10;

const STYLE = `
path{fill-rule:evenodd;stroke:#23282e;stroke-width:.7px;stroke-linejoin:round;vector-effect:non-scaling-stroke}
.outline{fill:#f4f4f2;stroke:#c9ccd0}
.space{fill:#faf5e9;stroke:#cfc7b2}
.solid{fill:#23282e}
.light,.stair{fill:#fff}
.glazing{fill:#cfe5f0}
.sill{fill:#fff;stroke:#7b838c}
.line{fill:none}
.swing,.arriving path{stroke:#7b838c}
.head{fill:#23282e}
text{font-family:Inter,Helvetica,Arial,sans-serif;text-anchor:middle;fill:#23282e;stroke:#faf5e9;stroke-width:.2em;stroke-linejoin:round;paint-order:stroke}
.note{fill:#6c737b}`;

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these
const NON_XML_CHARACTERS = /[\0-\x1f\ufffe\uffff]/g;
const escapeXml = (text: string): string =>
  text
    .toWellFormed()
    .replace(NON_XML_CHARACTERS, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const roundToTenth = (value: number): number => Math.round(value * 10) / 10;

function styleOf(className: string): string {
  if (/^Ifc(Wall|Column|Chimney)/.test(className)) return 'solid';
  return /^Ifc(Window|Plate|CurtainWall)/.test(className) ? 'glazing' : 'light';
}

/** Draws in centimetres from the top left corner: viewers lose precision far from the origin, and set tiny type badly. */
class SvgWriter {
  readonly #corner: PlanPoint;

  constructor(corner: PlanPoint) {
    this.#corner = corner;
  }

  area(style: string, polygons: Polygon[], id?: string): string {
    return this.#path(
      style,
      polygons.flat().map((ring) => `${this.#pathData(ring)}Z`),
      id,
    );
  }

  element({ id, class: className, polygons, swings = [] }: PlanElement): string {
    return (
      this.area(styleOf(className), polygons, id) +
      this.#path(
        'line swing',
        swings.map((line) => this.#pathData(line)),
      )
    );
  }

  stair({ id, polygons, treads, walkingLine, ascent, arriving }: PlanStair): string {
    const parts = [
      this.area('stair', polygons, id),
      this.area('line', [treads]),
      arriving ? '' : this.#arrow(walkingLine ?? ascent ?? []),
    ];
    return `<g${arriving ? ' class="arriving"' : ''}>${parts.join('')}</g>\n`;
  }

  label(space: PlanSpace): string {
    const { lines, fontSize } = captionOf(space);
    const [x, y] = this.#toSvgPoint(space.label.point);
    const texts = lines.map(({ text, scale }, index) => {
      const baseline = roundToTenth(y + fontSize * 1.15 * (index + 0.8 - lines.length / 2));
      return `<text${scale < 1 ? ' class="note"' : ''} x="${x}" y="${baseline}" font-size="${roundToTenth(fontSize * scale)}">${escapeXml(text)}</text>\n`;
    });
    return texts.join('');
  }

  #arrow(line: Line): string {
    const tip = line.at(-1);
    const tail = tip && line.findLast((point) => distance(point, tip) > 0.05);
    if (!tip || !tail) return '';
    const [dx, dy] = [(tail[0] - tip[0]) / distance(tail, tip), (tail[1] - tip[1]) / distance(tail, tip)];
    const headCorner = (side: number): PlanPoint => [tip[0] + 0.2 * dx + side * dy, tip[1] + 0.2 * dy - side * dx];
    return (
      this.#path('line', [this.#pathData(line)]) + this.area('head', [[[tip, headCorner(0.06), headCorner(-0.06)]]])
    );
  }

  #path(style: string, subpaths: string[], id?: string): string {
    if (!subpaths.length) return '';
    return `<path class="${style}"${id ? ` data-id="${escapeXml(id)}"` : ''} d="${subpaths.join('')}"/>\n`;
  }

  #pathData(line: Line): string {
    return `M${line.map((point) => this.#toSvgPoint(point)).join(' ')}`;
  }

  #toSvgPoint([x, y]: PlanPoint): PlanPoint {
    return [roundToTenth(100 * (x - this.#corner[0])), roundToTenth(100 * (this.#corner[1] - y))];
  }
}

/** Yields the plan as an SVG document, north up, in pieces. Its lists are gone through more than once. */
export function* planSvg(title: string, { bounds, outline, spaces, elements, stairs }: PlanStream): Generator<string> {
  const { min, max } = bounds ?? { min: [0, 0], max: [0, 0] };
  const [width, height] = [max[0] - min[0] + 2 * MARGIN_METRES, max[1] - min[1] + 2 * MARGIN_METRES];
  const corner: PlanPoint = [min[0] - MARGIN_METRES, max[1] + MARGIN_METRES];
  const writer = new SvgWriter(corner);
  const size = `width="${roundToTenth(width * MM_PER_METRE)}mm" height="${roundToTenth(height * MM_PER_METRE)}mm"`;
  yield `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${roundToTenth(100 * width)} ${roundToTenth(100 * height)}" data-corner="${corner}">\n`;
  yield `<title>${escapeXml(title)}</title>\n<style>${STYLE}\n</style>\n`;
  for (const polygon of outline) yield writer.area('outline', [polygon]);
  for (const { id, polygons } of spaces) yield writer.area('space', polygons, id);
  for (const stair of stairs) yield writer.stair(stair);
  for (const { sills = [] } of elements) yield writer.area('sill', sills);
  for (const element of elements) yield writer.element(element);
  for (const space of spaces) yield writer.label(space);
  yield '</svg>\n';
}
