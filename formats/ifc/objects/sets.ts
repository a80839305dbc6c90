import { getOwn, setOwn } from '../../../core/dictionary.ts';
import { sameJson } from '../../../core/json.ts';
import type { Property, Sets } from '../../../core/schemas/objects.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';
import type { Units } from '../units.ts';
import { displayNameOf, PropertyReader } from './properties.ts';

export interface DecodedSet {
  name: string;
  properties: Record<string, Property>;
  /** The set gives each of these names to several different properties. */
  repeatedNames: string[];
  /** The size is roughly that of the set as JSON. */
  bytes: number;
}

interface SetMember {
  name: string;
  property: Property;
  bytes: number;
}

type SetSource = 'type' | 'occurrence';

const BYTES_PER_PROPERTY = 100;
/** Reading a smaller set again costs less than keeping it for long. */
const MIN_LARGE_SET_BYTES = 8 << 10;
const MAX_RECENT_BYTES = 384 << 10;

/**
 * Caches what neighbouring objects share: their type's sets, and single properties. It is replaced whole while still
 * young, because what outlives a collection of the young heap stays as garbage until a full one.
 */
class RecentSetCache {
  bytes = 0;
  readonly typeSets = new Map<number, DecodedSet>();
  readonly members = { type: new Map<number, SetMember>(), occurrence: new Map<number, SetMember>() };
}

/**
 * Names the attribute that lists a set's members. Returns undefined for a class that is no property or quantity set.
 */
export function membersAttributeOf(className: string | undefined): string | undefined {
  if (className === 'IfcPropertySet') return 'HasProperties';
  return className === 'IfcElementQuantity' ? 'Quantities' : undefined;
}

/** Lists the records of the sets that an object or a type has itself. Where names repeat, the later wins. */
export function setRecordsOf(records: Records, owner: Entity): number[] {
  const all = new Set([...owner.refs('HasPropertySets'), ...records.linked(owner.id, 'sets')]);
  return [...all].filter((record) => membersAttributeOf(records.classOf(record)?.name));
}

export function mergeSetsByName(sets: DecodedSet[]): Sets {
  const result: Sets = {};
  for (const { name, properties } of sets) {
    const earlier = getOwn(result, name);
    setOwn(result, name, earlier ? { ...earlier, ...properties } : properties);
  }
  return result;
}

/** Reads property and quantity sets. Several objects may get the same one, so never change it. */
export class SetReader {
  readonly #records: Records;
  readonly #properties: PropertyReader;
  readonly #largeSets = new Set<number>();
  #recent = new RecentSetCache();

  constructor(records: Records, units: Units) {
    this.#records = records;
    this.#properties = new PropertyReader(records, units);
  }

  of(owner: Entity | undefined): DecodedSet[] {
    if (!owner) return [];
    const source = this.#records.roleOf(owner.id) === 'type' ? 'type' : 'occurrence';
    return setRecordsOf(this.#records, owner).map((record) => {
      if (!this.#largeSets.has(record)) return this.#readSmall(record, source);
      return this.#records.store.memoize(`${source} set ${record}`, () => {
        const set = this.#read(record, source);
        return { value: set, bytes: 2 * set.bytes };
      });
    });
  }

  /** Reads a set that is not known to be large. One that proves large is noted, so that it is cached the next time. */
  #readSmall(record: number, source: SetSource): DecodedSet {
    if (this.#recent.bytes > MAX_RECENT_BYTES) this.#recent = new RecentSetCache();
    const known = source === 'type' && this.#recent.typeSets.get(record);
    if (known) return known;
    const set = this.#read(record, source);
    if (set.bytes >= MIN_LARGE_SET_BYTES) this.#largeSets.add(record);
    else if (source === 'type') {
      this.#recent.typeSets.set(record, set);
      this.#recent.bytes += set.bytes / 2;
    }
    return set;
  }

  #read(record: number, source: SetSource): DecodedSet {
    const entity = this.#records.entity(record) as Entity;
    const set: DecodedSet = {
      name: displayNameOf(entity),
      properties: {},
      repeatedNames: [],
      bytes: BYTES_PER_PROPERTY,
    };
    for (const id of entity.refs(membersAttributeOf(entity.class.name) as string)) {
      const member = this.#recent.members[source].get(id) ?? this.#readMember(id, source);
      if (!member) continue;
      const earlier = getOwn(set.properties, member.name);
      if (earlier && !sameJson(earlier, member.property)) set.repeatedNames.push(member.name);
      setOwn(set.properties, member.name, member.property);
      set.bytes += member.bytes;
    }
    return set;
  }

  #readMember(id: number, source: SetSource): SetMember | undefined {
    const entity = this.#records.entity(id);
    const property = entity && (this.#properties.read(entity) as Property | undefined);
    if (!property) return undefined;
    property.source = source;
    const simple = (typeof property.value !== 'object' || property.value === null) && !property.options;
    const bytes = BYTES_PER_PROPERTY + (simple ? this.#records.sizeOf(id) : JSON.stringify(property).length);
    const member = { name: displayNameOf(entity), property, bytes };
    const recent = this.#recent;
    if (recent.bytes + bytes <= 2 * MAX_RECENT_BYTES) {
      recent.members[source].set(id, member);
      recent.bytes += bytes;
    }
    return member;
  }
}
