import type { MaterialName } from './catalogue.ts';
import type { Vec2, Vec3 } from './outline.ts';
import { type SetValues, writeSets } from './sets.ts';
import { ShapeWriter } from './shapes.ts';
import { type StepArgument, StepFile, type StepToken } from './step.ts';

export interface Product {
  key: string;
  record: StepToken;
  placement: StepToken | null;
}

export interface ProductType {
  record: StepToken;
  /** The type's occurrences share this body. */
  map?: StepToken;
}

interface ObjectDescription {
  class: string;
  name: string;
  /** These attributes come after Representation, or after a type's ElementType. */
  rest: StepArgument[];
  sets?: SetValues;
  material?: MaterialName | StepToken;
}

interface ProductDescription extends ObjectDescription {
  /** The key sets a product apart from its siblings where its name does not. */
  key?: string;
  /** The product's placement is relative to its parent's. */
  parent: Product;
  /** This says how the parent holds the product, if it does; an element is contained by default. */
  link?: 'contained' | 'part' | 'none';
  at?: Vec3;
  direction?: Vec2;
  shapes?: StepToken[];
  type?: ProductType;
}

/** Writes objects, and gathers the relationships between them into one record for each relating side. */
export class ModelWriter {
  readonly file = new StepFile();
  readonly shapes = new ShapeWriter(this.file);
  readonly #types = new Map<string, ProductType>();
  readonly #relations = new Map<string, { type: string; key: string; relating: StepToken; related: StepToken[] }>();

  product({ parent, name, link = 'contained', shapes, type, ...given }: ProductDescription): Product {
    const key = `${parent.key}/${given.key ?? name}`;
    const placement = this.shapes.placement(parent.placement, given.at, given.direction);
    const representations = type?.map ? [this.shapes.instance(type.map)] : shapes;
    const shape = representations ? this.file.add('IfcProductDefinitionShape', null, null, representations) : null;
    const record = this.file.root(given.class, key, name, null, placement, shape, ...given.rest);
    const product = { key, record, placement };
    if (link !== 'none')
      this.relate(link === 'part' ? 'IfcRelAggregates' : 'IfcRelContainedInSpatialStructure', parent.record, product);
    if (type) this.relate('IfcRelDefinesByType', type.record, product);
    if (given.material) this.#assignMaterial(given.material, product);
    for (const [index, set] of writeSets(this.file, key, given.sets ?? {}).entries())
      this.file.root('IfcRelDefinesByProperties', `${key}/set ${index}`, null, [record], set);
    return product;
  }

  /** Returns the type of this name, and writes it on first use. */
  type({ name, ...given }: ObjectDescription & { solids?: () => StepToken[] }): ProductType {
    const known = this.#types.get(name);
    if (known) return known;
    const sets = writeSets(this.file, name, given.sets ?? {});
    const map = given.solids && this.shapes.map(...given.solids());
    const record = this.file.root(
      given.class,
      name,
      name,
      null,
      sets.length ? sets : null,
      map ? [map] : null,
      null,
      null,
      ...given.rest,
    );
    if (given.material) this.#assignMaterial(given.material, { key: name, record });
    this.#types.set(name, { record, map });
    return { record, map };
  }

  material(name: MaterialName): StepToken {
    return this.file.share('IfcMaterial', name, null, null);
  }

  relate(type: string, relating: StepToken, { key, record }: Pick<Product, 'key' | 'record'>): void {
    const relation = this.#relations.get(type + relating.step) ?? { type, key, relating, related: [] };
    relation.related.push(record);
    this.#relations.set(type + relating.step, relation);
  }

  finish(filename: string): string {
    for (const { type, key, relating, related } of this.#relations.values()) {
      const sides = type === 'IfcRelAggregates' ? [relating, related] : [related, relating];
      this.file.root(type, `${key}/${type}`, null, ...sides);
    }
    return this.file.toText(filename);
  }

  #assignMaterial(material: MaterialName | StepToken, object: Pick<Product, 'key' | 'record'>): void {
    this.relate('IfcRelAssociatesMaterial', typeof material === 'string' ? this.material(material) : material, object);
  }
}
