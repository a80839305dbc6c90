import { Problem } from '../../core/problem.ts';
import { describeError, log } from '../../durable-objects/platform/log.ts';
import type { AppContext } from './route.ts';

const STATUS_TITLES: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  411: 'Length Required',
  413: 'Content Too Large',
  422: 'Unprocessable Content',
  426: 'Upgrade Required',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

/** Turns any error into a problem. An unexpected one is logged, and the caller learns only the request's id. */
export function asProblem(error: unknown, requestId: string): Problem {
  if (error instanceof Problem) return error;
  log('error', 'request.failed', { requestId, error: describeError(error) });
  return new Problem(
    500,
    'internal',
    `Something went wrong on the server. Try again; if it lasts, give the operator the request id ${requestId}.`,
  );
}

/** Answers with a problem document. This is the one error boundary of the routes. */
export function answerWithProblem(error: unknown, c: AppContext): Response {
  const problem = asProblem(error, c.var.requestId);
  const { status } = problem;
  const headers = new Headers({ 'content-type': 'application/problem+json' });
  if (status === 401) headers.set('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) headers.set('retry-after', '1');
  const document = {
    type: 'about:blank',
    title: STATUS_TITLES[status] ?? 'Error',
    ...problem.toJSON(),
    requestId: c.var.requestId,
  };
  return new Response(JSON.stringify(document), { status, headers });
}
