import { formatCount, LIMITS } from '../../../core/limits.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { type IfcClass, inherits } from '../../../core/standard/classes.ts';
import { type ClassName, guessAncestor, knownClass, type Role, resolveClass, roleOf } from '../class-names.ts';
import { Entity } from '../entity.ts';
import { IfcError } from '../error.ts';
import { LINKS, type LinkName } from '../links.ts';
import { LARGEST_DECODED } from '../records.ts';
import type { TableName } from '../state.ts';
import { parseAttributes } from '../step/parser.ts';
import { eachReference } from '../step/references.ts';
import type { Scanner } from '../step/scanner.ts';
import type { Rows } from '../store/rows.ts';
import { Labeller } from './labeller.ts';
import { type Reading, rowsFor } from './reading.ts';

interface ClassPlan {
  code: number;
  ifcClass: IfcClass;
  role: Role;
  links: { name: LinkName; rows: Rows; from: number; to: number }[];
}

const RUN_ROWS = 1 << 16;
/**
 * The schemas have under 1,000 classes between them. Past this count, unknown names are noise, and share one nameless
 * class.
 */
const MOST_CLASSES = 2000;
const LONGEST_NAME = 80;
const LARGEST_GUESSED = 64 << 10;
const MOST_LINKS = 50_000_000;

/** Notes where each record is, and what each relationship links. */
export class Indexer {
  readonly #reading: Reading;
  readonly #schema: IfcSchema;
  readonly #plans = new Map<string, ClassPlan>();
  readonly #records = rowsFor('records');
  readonly #labeller: Labeller;
  readonly #links = new Map<TableName, Rows>();
  #staged = 0;

  constructor(reading: Reading, schema: IfcSchema) {
    this.#reading = reading;
    this.#schema = schema;
    this.#labeller = new Labeller(reading);
    for (const name of Object.keys(LINKS)) this.#links.set(name as LinkName, rowsFor(name as LinkName));
    for (const [code, name] of reading.state.classes.entries()) this.#plan(name, code);
  }

  /** Tells whether enough rows have gathered to flush them. */
  get full(): boolean {
    return this.#records.count >= RUN_ROWS;
  }

  add(record: Scanner): void {
    const plan = this.#plans.get(record.name) ?? this.#meet(record);
    const length = record.end - record.start;
    this.#records.add(record.id, record.start, length, plan.code);
    if (plan.links.length && length <= LARGEST_DECODED) this.#link(record, plan);
    if (!plan.role) return;
    const values = length <= LARGEST_DECODED ? parseAttributes(record.bytes()) : [];
    this.#labeller.add(new Entity(record.id, plan.ifcClass, values), plan.code);
    if (plan.role === 'node' && ++this.#reading.state.counts.nodes > LIMITS.nodes)
      throw new IfcError(
        'too-large',
        `The file has more than ${formatCount(LIMITS.nodes)} spatial nodes, which is the limit. Split the model.`,
      );
  }

  flush(): void {
    this.#reading.flush('records', this.#records);
    this.#labeller.flush();
    this.#flushLinks();
  }

  release(): void {
    for (const rows of [this.#records, ...this.#links.values()]) rows.release();
  }

  #flushLinks(): void {
    for (const [name, rows] of this.#links) this.#reading.flush(name, rows);
    this.#reading.state.counts.links += this.#staged;
    this.#staged = 0;
  }

  #meet(record: Scanner): ClassPlan {
    const { classes } = this.#reading.state;
    const known = knownClass(this.#schema, record.name);
    const noise = !known && (classes.length >= MOST_CLASSES || record.name.length > LONGEST_NAME);
    if (noise || !record.name) return this.#plans.get('') ?? this.#plan([''], classes.push(['']) - 1);
    const guessable = !known && record.end - record.start < LARGEST_GUESSED;
    const looksLike = guessable && guessAncestor(record.name, parseAttributes(record.bytes()));
    const name: ClassName = looksLike ? [record.name, looksLike] : [record.name];
    return this.#plan(name, classes.push(name) - 1);
  }

  #plan(name: ClassName, code: number): ClassPlan {
    const ifcClass = resolveClass(this.#schema, name);
    const links = Object.entries(LINKS)
      .filter(([, [relationship]]) => inherits(ifcClass, relationship))
      .map(([link, [, from, to]]) => ({
        name: link as LinkName,
        rows: this.#links.get(link as LinkName) as Rows,
        from: ifcClass.attributes.indexOf(from),
        to: ifcClass.attributes.indexOf(to),
      }));
    const plan = { code, ifcClass, role: roleOf(ifcClass), links };
    this.#plans.set(name[0], plan);
    return plan;
  }

  #link(record: Scanner, { links }: ClassPlan): void {
    const ends: number[][] = [];
    eachReference(record.bytes(), (id, attribute) => {
      ends[attribute] ??= [];
      if (id <= Number.MAX_SAFE_INTEGER) ends[attribute].push(id);
    });
    for (const { rows, from, to } of links) {
      const [sources = [], targets = []] = [ends[from], ends[to]];
      if (this.#reading.state.counts.links + sources.length * targets.length > MOST_LINKS)
        throw new IfcError(
          'too-large',
          `The file's relationships make more than ${formatCount(MOST_LINKS)} links, the limit.`,
        );
      for (const source of sources)
        for (const target of targets) {
          rows.add(source, target, record.id);
          if (++this.#staged >= RUN_ROWS) this.#flushLinks();
        }
    }
  }
}
