import { ifc } from '../../support/ifc.ts';
import { id } from '../../support/small-house.ts';

/** Every thing in these files has this one property. */
export const PROPERTY = { set: 'Review', name: 'Mark' };

export const globalId = (thing, variant) => id(`${thing}_${variant}x`);

const fileOf = (variant, storeyByThing) =>
  Object.fromEntries(
    Object.entries(storeyByThing).map(([name, storey]) => [
      name,
      { id: globalId(name, variant), name, storey, value: 'old' },
    ]),
  );

export const FIRST_FILE = fileOf(0, {
  Ground: undefined,
  Upper: undefined,
  Hall: 'Ground',
  WallA: 'Ground',
  WallB: 'Upper',
});
export const UNRELATED_FILE = fileOf('w', { Cellar: undefined, WallZ: 'Cellar' });
export const UNRELATED_FILE_WITH_NAMESAKE = { ...UNRELATED_FILE, ...fileOf('w', { Ground: undefined }) };

/** Writes a file of the reference model as IFC. */
export function toIfc(file) {
  const lines = [];
  const add = (text) => `#${lines.push(`#${lines.length + 1}=${text};`)}`;
  const project = add(`IFCPROJECT(@Project,'Project',$,$,$,$,$,$)`);
  const records = {};
  for (const [thing, { id: own, name, storey, value }] of Object.entries(file)) {
    const start = `'${own}',$,'${name}',$,$,$,$,$`;
    if (thing.startsWith('Wall')) {
      records[thing] = add(`IFCWALL(${start},$)`);
      add(`IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(${records[thing]}),${records[storey]})`);
    } else {
      records[thing] = add(storey ? `IFCSPACE(${start},.ELEMENT.,$,$)` : `IFCBUILDINGSTOREY(${start},.ELEMENT.,0.)`);
      add(`IFCRELAGGREGATES(@,$,$,${records[storey] ?? project},(${records[thing]}))`);
    }
    const property = add(`IFCPROPERTYSINGLEVALUE('${PROPERTY.name}',$,IFCLABEL('${value}'),$)`);
    const set = add(`IFCPROPERTYSET(@,'${PROPERTY.set}',$,(${property}))`);
    add(`IFCRELDEFINESBYPROPERTIES(@,$,$,(${records[thing]}),${set})`);
  }
  return ifc(lines.join('\n'));
}
