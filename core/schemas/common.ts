import * as z from 'zod';
import { UUID } from '../ids.ts';
import { fitsBytes, formatBytes, LIMITS } from '../limits.ts';
import { invalid, Problem } from '../problem.ts';

const OVER_LIMIT = { params: { overLimit: true } };

/** Marks a refinement as a size limit, so that breaking it answers 413 and not 422. */
export const sizeLimit = (message: string) => ({ ...OVER_LIMIT, message });

export const Text = z
  .string()
  .refine(
    (text) => fitsBytes(text, LIMITS.textBytes),
    sizeLimit(`one text value may be at most ${formatBytes(LIMITS.textBytes)}`),
  )
  .refine((text) => text.isWellFormed(), { message: 'the text holds half a surrogate pair', abort: true });

export const Name = Text.min(1).max(255).regex(/\S/, 'must not be blank');
export const Uuid = z.string().regex(UUID, { message: 'must be a lowercase UUID', abort: true });
export const ObjectId = z.string().min(1).max(1024).meta({ description: 'A GlobalId, or an id containing `~`.' });
export const Timestamp = z.string().meta({ format: 'date-time' });
export const Point = z.tuple([z.number(), z.number(), z.number()]);
/** A point or a direction has x, y and z in IFC world coordinates, in metres, with Z up. */
export type Point = z.infer<typeof Point>;

export const PageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(LIMITS.pageSize).default(100),
  cursor: z.string().max(2048).optional(),
});
export type PageQuery = z.infer<typeof PageQuery>;

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), next: z.string().nullable() });

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export const ProblemBody = z
  .looseObject({ type: z.string(), title: z.string(), status: z.number(), code: z.string(), detail: z.string() })
  .meta({ id: 'Problem' });

const isOverLimit = (issue: z.core.$ZodIssue): boolean =>
  issue.code === 'custom'
    ? Boolean(issue.params?.overLimit)
    : issue.code === 'too_big' && issue.origin === 'array' && issue.maximum === LIMITS.editsPerRequest;

export function problemOf(error: z.ZodError): Problem {
  const errors = error.issues.slice(0, 20).map(({ path, message }) => ({ path: path.join('.'), detail: message }));
  const detail = errors
    .slice(0, 3)
    .map(({ path, detail }) => (path ? `${path}: ${detail}` : detail))
    .join('; ');
  const overLimit = error.issues.some(isOverLimit);
  return overLimit ? new Problem(413, 'too-large', detail, { errors }) : invalid('invalid', detail, { errors });
}

const MAX_FULLY_CHECKED_LENGTH = 64 * 1024;

/** Zod keeps every issue that it finds, so a large input is checked only up to its first fault. */
export function safeParse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  const result = schema.safeParse(input, { abortEarly: true } as z.core.ParseContext<z.core.$ZodIssue>);
  return result.success || !isSmall(input) ? result : schema.safeParse(input);
}

function isSmall(input: unknown): boolean {
  try {
    return (JSON.stringify(input) ?? '').length <= MAX_FULLY_CHECKED_LENGTH;
  } catch {
    return false;
  }
}

/** Parses the input, or throws the problem that names what is wrong. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = safeParse(schema, input);
  if (!result.success) throw problemOf(result.error);
  return result.data;
}
