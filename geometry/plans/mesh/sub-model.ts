import { formatBytes } from '../../../core/limits.ts';
import type { IfcFile } from '../../../formats/ifc/file.ts';
import type { Records } from '../../../formats/ifc/records.ts';
import { copyNormalized } from './normalize-record.ts';
import { ShapeError } from './shape.ts';

const MAX_MODEL_BYTES = 6 * 2 ** 20;
/** A new number has at most this many digits more than the old. */
const MAX_EXTRA_DIGITS = 7;
const utf8 = new TextEncoder();

/** Names some representations of one product, and its placement. */
export interface ShapeSource {
  placement: number | null;
  representations: number[];
}

/**
 * Builds a small IFC file for web-ifc to mesh, from the project's units and some shapes with all that they refer to.
 */
export class SubModel {
  readonly #records: Records;
  /** Maps records' numbers in the file, which may be too large for web-ifc, to their numbers in this model. */
  readonly #numbers = new Map<number, number>();
  readonly #waiting: number[] = [];
  #text = new Uint8Array(2 ** 18);
  #size = 0;
  #lastNumber = 0;

  constructor({ records, schema }: Pick<IfcFile, 'records' | 'schema'>) {
    this.#records = records;
    this.#write(`ISO-10303-21;HEADER;FILE_SCHEMA(('${schema}'));ENDSEC;DATA;`);
    const units = records.store.memoize('unit assignment', () => {
      const [project] = records.idsOf('IfcProject');
      return { value: records.entity(project)?.ref('UnitsInContext'), bytes: 8 };
    });
    if (units) this.#add(`IFCPROJECT($,$,$,$,$,$,$,$,${this.#copy(units)})`);
  }

  get size(): number {
    return this.#size;
  }

  /** Adds a product without openings and returns its number. After a ShapeError, nothing more may be added. */
  addProduct({ placement, representations }: ShapeSource): number {
    const items = representations.flatMap((id) => this.#itemsOf(id));
    const body = this.#add(`IFCSHAPEREPRESENTATION($,'Body',$,(${items.join()}))`);
    const shape = this.#add(`IFCPRODUCTDEFINITIONSHAPE($,$,(#${body}))`);
    const placementRef = placement && this.#records.has(placement) ? this.#copy(placement) : '$';
    return this.#add(`IFCBUILDINGELEMENTPROXY($,$,$,$,$,${placementRef},#${shape},$,$)`);
  }

  finish(): Uint8Array {
    this.#write('ENDSEC;END-ISO-10303-21;');
    return this.#text.subarray(0, this.#size);
  }

  /** web-ifc draws ellipses and splines only as parts of a composite curve, and no boundary of a filled area. */
  #itemsOf(representation: number): string[] {
    const records = this.#records;
    const expandItem = (item: number): number[] => {
      const name = records.classOf(item)?.name ?? '';
      if (/^IfcGeometric(Curve)?Set$/.test(name)) return records.entity(item)?.refs('Elements') ?? [];
      return name === 'IfcAnnotationFillArea' ? records.references(item) : [item];
    };
    return (records.entity(representation)?.refs('Items') ?? []).flatMap(expandItem).map((item) => {
      if (!/Ellipse|BSplineCurve/.test(records.classOf(item)?.name ?? '')) return this.#copy(item);
      const segment = this.#add(`IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,${this.#copy(item)})`);
      return `#${this.#add(`IFCCOMPOSITECURVE((#${segment}),.F.)`)}`;
    });
  }

  /** Copies a record with all that it refers to, and returns the reference to it. */
  #copy(root: number): string {
    const records = this.#records;
    const reference = `#${this.#renumber(root)}`;
    for (let id = this.#waiting.pop(); id !== undefined; id = this.#waiting.pop()) {
      const size = records.sizeOf(id);
      if (this.#size + size > MAX_MODEL_BYTES)
        throw new ShapeError(`has a shape of more than ${formatBytes(MAX_MODEL_BYTES)}`);
      if (!size || this.#copyAsLocalPlacement(id)) continue;
      const references = size < 1024 ? size / 2 : records.references(id).length + 1;
      this.#reserve(size + MAX_EXTRA_DIGITS * references);
      this.#size = copyNormalized(records.borrowBytes(id) as Uint8Array, this.#text, this.#size, this.#renumber);
    }
    return reference;
  }

  /** web-ifc misplaces what is offset from an alignment, so the Cartesian position counts wherever the file gives one. */
  #copyAsLocalPlacement(id: number): boolean {
    if (this.#records.classOf(id)?.name !== 'IfcLinearPlacement') return false;
    const placement = this.#records.entity(id);
    const [parent, position] = [placement?.ref('PlacementRelTo'), placement?.ref('CartesianPosition')];
    if (!position) return false;
    const relativeTo = parent ? `#${this.#renumber(parent)}` : '$';
    this.#write(`#${this.#renumber(id)}=IFCLOCALPLACEMENT(${relativeTo},#${this.#renumber(position)});`);
    return true;
  }

  readonly #renumber = (id: number): number => {
    const known = this.#numbers.get(id);
    if (known) return known;
    this.#waiting.push(id);
    this.#numbers.set(id, ++this.#lastNumber);
    return this.#lastNumber;
  };

  #add(record: string): number {
    this.#write(`#${++this.#lastNumber}=${record};`);
    return this.#lastNumber;
  }

  #write(text: string): void {
    this.#reserve(text.length);
    this.#size += utf8.encodeInto(text, this.#text.subarray(this.#size)).written;
  }

  #reserve(bytes: number): void {
    if (this.#size + bytes <= this.#text.length) return;
    const larger = new Uint8Array(Math.ceil(1.5 * (this.#size + bytes)));
    larger.set(this.#text);
    this.#text = larger;
  }
}
