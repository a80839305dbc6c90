import { globalId } from '../../scripts/sample-building/step.ts';

const PIECES = 90;
const SIDES = 24;
const SETS = ['Dimensions', 'Constraints', 'Identity Data', 'Phasing', 'Materials and Finishes', 'Other'];

interface FurnitureParents {
  context: string;
  storey: string;
  placement: string;
}

type AddRecord = (record: string) => string;

function facetedStool(add: AddRecord, radius: number): string {
  const ring = (z: number): string[] =>
    Array.from({ length: SIDES }, (_, side) => {
      const angle = (2 * Math.PI * side) / SIDES + 0.1;
      return add(
        `IFCCARTESIANPOINT((${(radius * Math.cos(angle)).toFixed(9)},${(radius * Math.sin(angle)).toFixed(9)},${z}.))`,
      );
    });
  const [low, middle, high] = [0, 220, 450].map(ring) as [string[], string[], string[]];
  const band = (below: string[], above: string[]): unknown[][] =>
    below.map((_, at) => [below[at], below[(at + 1) % SIDES], above[(at + 1) % SIDES], above[at]]);
  const faces = [low.toReversed(), ...band(low, middle), ...band(middle, high), high].map((corners) =>
    add(`IFCFACE((${add(`IFCFACEOUTERBOUND(${add(`IFCPOLYLOOP((${corners}))`)},.T.)`)}))`),
  );
  return add(`IFCFACETEDBREP(${add(`IFCCLOSEDSHELL((${faces}))`)})`);
}

/**
 * Adds what design tools add to a building, and what most of a real export consists of: faceted shapes that are not
 * shared, and many small sets on each element.
 */
export function furnish(add: AddRecord, { context, storey, placement }: FurnitureParents): void {
  const root = (key: string): string => `'${globalId(key)}',$`;
  const pieces = Array.from({ length: PIECES }, (_, n) => {
    const point = add(`IFCCARTESIANPOINT((${1000 + 1100 * (n % 15)}.,${1000 + 1700 * Math.floor(n / 15)}.,0.))`);
    const placed = add(`IFCLOCALPLACEMENT(${placement},${add(`IFCAXIS2PLACEMENT3D(${point},$,$)`)})`);
    const body = add(`IFCSHAPEREPRESENTATION(${context},'Body','Brep',(${facetedStool(add, 180 + n)}))`);
    const shape = add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${body}))`);
    const piece = add(`IFCFURNITURE(${root(`stool ${n}`)},'Stool:Round:${n}',$,'Round',${placed},${shape},'${n}',$)`);
    for (const name of SETS) {
      const properties = [
        add(`IFCPROPERTYSINGLEVALUE('${name} mark',$,IFCLABEL('Stool ${n}'),$)`),
        add(`IFCPROPERTYSINGLEVALUE('${name} offset',$,IFCLENGTHMEASURE(${(n / 7).toFixed(12)}),$)`),
      ];
      const set = add(`IFCPROPERTYSET(${root(`${name} ${n}`)},'${name}',$,(${properties}))`);
      add(`IFCRELDEFINESBYPROPERTIES(${root(`${name} of ${n}`)},$,$,(${piece}),${set})`);
    }
    return piece;
  });
  add(`IFCRELCONTAINEDINSPATIALSTRUCTURE(${root('stools')},$,$,(${pieces}),${storey})`);
}
