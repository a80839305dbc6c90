import { formatCount, LIMITS } from '../../../core/limits.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { type IfcClass, inherits } from '../../../core/standard/classes.ts';
import {
  type ClassRole,
  guessAncestor,
  knownClass,
  resolveClass,
  roleOf,
  type StoredClassName,
} from '../class-names.ts';
import { Entity } from '../entity.ts';
import { IfcError } from '../error.ts';
import { LINKS, type LinkName } from '../links.ts';
import { MAX_DECODED_BYTES } from '../records.ts';
import type { TableName } from '../state.ts';
import { parseAttributes } from '../step/parser.ts';
import { eachReference } from '../step/references.ts';
import type { StepScanner } from '../step/scanner.ts';
import type { RowBuffer } from '../store/rows.ts';
import { type ReadContext, rowsFor } from './context.ts';
import { SearchIndexer } from './search-indexer.ts';

interface ClassIndexing {
  code: number;
  ifcClass: IfcClass;
  role: ClassRole;
  links: { name: LinkName; rows: RowBuffer; from: number; to: number }[];
}

const ROWS_PER_RUN = 1 << 16;
/**
 * The schemas have under 1,000 classes between them. Past this count, unknown names are noise, and share one nameless
 * class.
 */
const MAX_CLASSES = 2000;
const MAX_CLASS_NAME_LENGTH = 80;
const MAX_GUESSED_RECORD_BYTES = 64 << 10;
const MAX_LINKS = 50_000_000;

/** Notes where each record is, and what each relationship links. */
export class RecordIndexer {
  readonly #context: ReadContext;
  readonly #schema: IfcSchema;
  readonly #byClassName = new Map<string, ClassIndexing>();
  readonly #records = rowsFor('records');
  readonly #searchIndexer: SearchIndexer;
  readonly #links = new Map<TableName, RowBuffer>();
  #unflushedLinks = 0;

  constructor(context: ReadContext, schema: IfcSchema) {
    this.#context = context;
    this.#schema = schema;
    this.#searchIndexer = new SearchIndexer(context);
    for (const name of Object.keys(LINKS)) this.#links.set(name as LinkName, rowsFor(name as LinkName));
    for (const [code, name] of context.state.classes.entries()) this.#prepareClass(name, code);
  }

  /** Tells whether enough rows have gathered to flush them. */
  get isFull(): boolean {
    return this.#records.count >= ROWS_PER_RUN;
  }

  add(record: StepScanner): void {
    const indexing = this.#byClassName.get(record.name) ?? this.#registerClass(record);
    const length = record.end - record.start;
    this.#records.add(record.id, record.start, length, indexing.code);
    if (indexing.links.length && length <= MAX_DECODED_BYTES) this.#addLinks(record, indexing);
    if (!indexing.role) return;
    const values = length <= MAX_DECODED_BYTES ? parseAttributes(record.bytes()) : [];
    this.#searchIndexer.add(new Entity(record.id, indexing.ifcClass, values), indexing.code);
    if (indexing.role === 'node' && ++this.#context.state.counts.nodes > LIMITS.nodes)
      throw new IfcError(
        'too-large',
        `The file has more than ${formatCount(LIMITS.nodes)} spatial nodes, which is the limit. Split the model.`,
      );
  }

  flush(): void {
    this.#context.flush('records', this.#records);
    this.#searchIndexer.flush();
    this.#flushLinks();
  }

  release(): void {
    for (const rows of [this.#records, ...this.#links.values()]) rows.release();
  }

  #flushLinks(): void {
    for (const [name, rows] of this.#links) this.#context.flush(name, rows);
    this.#context.state.counts.links += this.#unflushedLinks;
    this.#unflushedLinks = 0;
  }

  #registerClass(record: StepScanner): ClassIndexing {
    const { classes } = this.#context.state;
    const known = knownClass(this.#schema, record.name);
    const isNoise = !known && (classes.length >= MAX_CLASSES || record.name.length > MAX_CLASS_NAME_LENGTH);
    if (isNoise || !record.name) return this.#byClassName.get('') ?? this.#prepareClass([''], classes.push(['']) - 1);
    const guessable = !known && record.end - record.start < MAX_GUESSED_RECORD_BYTES;
    const looksLike = guessable && guessAncestor(record.name, parseAttributes(record.bytes()));
    const name: StoredClassName = looksLike ? [record.name, looksLike] : [record.name];
    return this.#prepareClass(name, classes.push(name) - 1);
  }

  #prepareClass(name: StoredClassName, code: number): ClassIndexing {
    const ifcClass = resolveClass(this.#schema, name);
    const links = Object.entries(LINKS)
      .filter(([, [relationship]]) => inherits(ifcClass, relationship))
      .map(([link, [, from, to]]) => ({
        name: link as LinkName,
        rows: this.#links.get(link as LinkName) as RowBuffer,
        from: ifcClass.attributes.indexOf(from),
        to: ifcClass.attributes.indexOf(to),
      }));
    const indexing = { code, ifcClass, role: roleOf(ifcClass), links };
    this.#byClassName.set(name[0], indexing);
    return indexing;
  }

  #addLinks(record: StepScanner, { links }: ClassIndexing): void {
    const ends: number[][] = [];
    eachReference(record.bytes(), (id, attribute) => {
      ends[attribute] ??= [];
      if (id <= Number.MAX_SAFE_INTEGER) ends[attribute].push(id);
    });
    for (const { rows, from, to } of links) {
      const [sources = [], targets = []] = [ends[from], ends[to]];
      if (this.#context.state.counts.links + sources.length * targets.length > MAX_LINKS)
        throw new IfcError(
          'too-large',
          `The file's relationships make more than ${formatCount(MAX_LINKS)} links, the limit.`,
        );
      for (const source of sources)
        for (const target of targets) {
          rows.add(source, target, record.id);
          if (++this.#unflushedLinks >= ROWS_PER_RUN) this.#flushLinks();
        }
    }
  }
}
