/** This is an RFC 9457 problem document. Further members, such as `errors`, depend on the code. */
export interface ProblemDocument {
  status: number;
  code: string;
  detail: string;
  [member: string]: unknown;
}

/** A problem is a refusal that the caller can act on. Any other exception is a fault of ours. */
export class Problem extends Error {
  readonly status: number;
  readonly code: string;
  readonly members: Record<string, unknown>;

  constructor(status: number, code: string, detail: string, members: Record<string, unknown> = {}) {
    super(detail);
    this.name = 'Problem';
    this.status = status;
    this.code = code;
    this.members = members;
  }

  static from({ status, code, detail, ...members }: ProblemDocument): Problem {
    return new Problem(status, code, detail, members);
  }

  toJSON(): ProblemDocument {
    return { ...this.members, status: this.status, code: this.code, detail: this.message };
  }
}

export const notFound = (what: string, id: string): Problem =>
  new Problem(404, 'not-found', `There is no ${what} ${quote(id)} here. Check the id.`);

export const invalid = (code: string, detail: string, members?: Record<string, unknown>): Problem =>
  new Problem(422, code, detail, members);

export const idTaken = (what: string, id: string): Problem =>
  new Problem(409, 'id-used', `The id ${id} was used before, by another ${what}. Pick a new one.`);

export const tooLarge = (detail: string): Problem => new Problem(413, 'too-large', detail);

/** Reports that a dependency failed, so that the same request may succeed later. */
export const unavailable = (): Problem =>
  new Problem(503, 'unavailable', 'Storage did not answer. Send the request again, with the same Idempotency-Key.', {
    retryable: true,
  });

/** Writes a user's value short enough for a message. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Returns the result of the work, or the problem that it threw. Any other exception is thrown on. */
export function resultOrProblem<Result>(work: () => Result): Result | Problem {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

/** Swallows a 404 in a `.catch`, since what has been deleted meanwhile needs no more work. */
export function ignoreNotFound(error: unknown): undefined {
  if (error instanceof Problem && error.status === 404) return undefined;
  throw error;
}
