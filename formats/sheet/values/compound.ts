// One cell can hold several parts: `A; B` for a list, `18 .. 26` for a range, and JSON where those would mislead.
import type { Property } from '../../../core/schemas/objects.ts';
import type { Cell, Scalar } from '../table.ts';
import { removeGuard } from './formula-guard.ts';

const isPlainPart = (part: unknown): boolean => typeof part !== 'string' || !/^$|^[[{'\s]|\s$|;|\.\.|…/.test(part);

/** Returns what the sheet shows for a property, or undefined for an empty cell. */
export function cellOf({ value, kind, readOnly }: Property): Scalar | undefined {
  if (value === null || value === '') return undefined;
  if (typeof value !== 'object') return value;
  if (readOnly || !Object.values(value).every(isPlainPart)) return JSON.stringify(value);
  if (Array.isArray(value)) return value.length === 1 ? (value[0] as Scalar) : value.join('; ') || undefined;
  if (kind !== 'bounded') return JSON.stringify(value);
  return value.lower === null && value.upper === null
    ? undefined
    : `${value.lower ?? ''} .. ${value.upper ?? ''}`.trim();
}

const isScalar = (value: unknown): value is Scalar => ['string', 'number', 'boolean'].includes(typeof value);

function tryParseJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export function parseList(cell: Cell): Cell[] {
  if (typeof cell !== 'string') return [cell];
  const json = tryParseJson(cell);
  if (Array.isArray(json) && json.every(isScalar)) return json;
  if (!cell.includes(';')) return [cell.trim()];
  return removeGuard(cell)
    .split(';')
    .flatMap((item) => item.trim() || []);
}

export function parseRange(cell: Cell): [lower: Cell | null, upper: Cell | null] | undefined {
  if (typeof cell !== 'string') return undefined;
  const json = tryParseJson(cell) as Record<string, unknown> | undefined;
  const bounds = json
    ? [json.lower, json.upper]
    : removeGuard(cell)
        .split(/\.{2,3}|…/)
        .map((end) => end.trim());
  const [lower = null, upper = null] = bounds.map((end) => (isScalar(end) && end !== '' ? end : null));
  return bounds.length === 2 && (lower ?? upper) !== null ? [lower, upper] : undefined;
}
