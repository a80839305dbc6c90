import type { Principal } from '../../core/roles.ts';

// A client decides how long a body takes, and could hold one open until after its token is revoked.
// So whatever reads a body checks the token again at its end.

const tokenChecks = new WeakMap<Request, () => Promise<unknown>>();

/** Runs the check of a request's token, and keeps it for `recheckToken`. */
export function checkToken(request: Request, check: () => Promise<Principal>): Promise<Principal> {
  tokenChecks.set(request, check);
  return check();
}

/** Throws if the request's token is no longer valid. */
export async function recheckToken(request: Request): Promise<void> {
  await tokenChecks.get(request)?.();
}
