import type { FileObject, Node, ObjectOutline, Reference } from '../../../core/schemas/objects.ts';
import type { Entity } from '../entity.ts';
import type { LinkName } from '../links.ts';
import type { Records } from '../records.ts';
import type { FileState } from '../state.ts';
import type { Sized } from '../store/store.ts';
import type { Units } from '../units.ts';
import { classificationsOf, materialsOf } from './associations.ts';
import { ObjectCatalog } from './catalog.ts';
import { type Containment, containmentOf } from './containment.ts';
import { ObjectIdIndex } from './ids.ts';
import { predefinedTypeOf, typeRecordOf } from './object-type.ts';
import { mergeSetsByName, SetReader } from './sets.ts';
import { SpatialTree } from './tree.ts';

const BYTES_PER_OBJECT = 500;

/** Reads the objects and type objects of a file. */
export class ObjectReader {
  readonly ids: ObjectIdIndex;
  readonly catalog: ObjectCatalog;
  readonly sets: SetReader;
  readonly #records: Records;
  readonly #state: FileState;

  constructor(records: Records, units: Units, state: FileState) {
    this.ids = new ObjectIdIndex(records);
    this.catalog = new ObjectCatalog(records);
    this.sets = new SetReader(records, units);
    this.#records = records;
    this.#state = state;
  }

  get tree(): SpatialTree {
    return SpatialTree.load(this.#records.store, this.#state.tree);
  }

  /** Returns the id of the object or type object in a record. */
  idOf(record: number): string | undefined {
    return this.ids.ofRecord(record);
  }

  recordOf(id: string): number | undefined {
    return this.ids.recordOf(id);
  }

  /** Lists the spatial nodes, with parents before their children. */
  nodes(): Node[] {
    return this.tree.entries.map(({ node }) => node);
  }

  /** Reads the object or type object in a record. Its sets are shared with others, so never change them. */
  read(record: number): FileObject | undefined {
    return this.#records.roleOf(record) && this.readWithSize(record).value;
  }

  outline(entity: Entity): ObjectOutline {
    const { tree } = this;
    const role = this.#records.roleOf(entity.id);
    const containment: Containment =
      role === 'element' ? containmentOf(this.#records, entity.id) : { container: tree.at(entity.id)?.parent };
    const container = tree.at(containment.container);
    return {
      id: this.ids.of(entity),
      class: entity.class.name,
      name: entity.text('Name'),
      container: container?.node.id ?? null,
      storey: container?.storey ?? null,
      partOf: (containment.partOf !== undefined && this.idOf(containment.partOf)) || null,
    };
  }

  readWithSize(record: number): Sized<FileObject> {
    const records = this.#records;
    const entity = records.entity(record) as Entity;
    const type = records.roleOf(record) === 'type' ? undefined : records.entity(typeRecordOf(records, record));
    const ownOrInherited = <Item>(read: (records: Records, record: number) => Item[]): Item[] => {
      const own = read(records, record);
      return own.length || !type ? own : read(records, type.id);
    };
    const [own, inherited] = [this.sets.of(entity), this.sets.of(type)];
    const outline = this.outline(entity);
    const value = {
      ...outline,
      description: entity.text('Description'),
      objectType: entity.text('ObjectType') ?? entity.text('ElementType'),
      tag: entity.text('Tag'),
      predefinedType: predefinedTypeOf(entity, type),
      ...this.#nodeFields(entity),
      referencedIn: this.#referencedIn(record),
      type: type ? this.#reference(type) : null,
      materials: ownOrInherited(materialsOf),
      classifications: ownOrInherited(classificationsOf),
      groups: this.#references(record, 'groups'),
      own: mergeSetsByName(own),
      inherited: mergeSetsByName(inherited),
    };
    let bytes = BYTES_PER_OBJECT + records.sizeOf(record);
    for (const set of [...own, ...inherited]) bytes += set.bytes;
    return { value, bytes };
  }

  #nodeFields(entity: Entity): Partial<FileObject> | undefined {
    const node = this.tree.at(entity.id)?.node;
    if (!node) return undefined;
    // IFC4X3 replaces the relationship for systems by a plain reference.
    const systems = this.#records.linked(entity.id, 'servedBy');
    const servedBy = this.#records.entities(new Set([...systems, ...this.#records.linked(entity.id, 'references')]));
    return {
      ...node,
      servedBy: servedBy.filter((system) => system.is('IfcGroup')).map((system) => this.#reference(system)),
      ...(entity.is('IfcSpace') && { boundedBy: this.#references(entity.id, 'boundedBy') }),
    };
  }

  #referencedIn(record: number): string[] {
    const nodes = this.#records.linked(record, 'referencedIn');
    if (!nodes.length) return [];
    const [container] = this.#records.linked(record, 'container');
    return nodes.flatMap((node) => (node === container ? [] : (this.tree.at(node)?.node.id ?? [])));
  }

  #reference(entity: Entity): Reference {
    return { id: this.ids.of(entity), class: entity.class.name, name: entity.text('Name') };
  }

  #references(record: number, link: LinkName): Reference[] {
    return this.#records.entities(this.#records.linked(record, link)).map((entity) => this.#reference(entity));
  }
}
