import { formatBytes } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import { readBytes } from '../../http/body.ts';

export type OAuthParameters = Partial<Record<string, string>>;

const MAX_FORM_BYTES = 16 * 1024;

const nonEmptyParameters = (entries: Iterable<[string, string]>): OAuthParameters =>
  Object.fromEntries([...entries].filter(([, value]) => value));

export const queryOf = (request: Request): OAuthParameters => nonEmptyParameters(new URL(request.url).searchParams);

export async function formOf(request: Request): Promise<OAuthParameters> {
  const overLimit = tooLarge(`A form may be at most ${formatBytes(MAX_FORM_BYTES)}.`);
  const bytes = await readBytes(request, MAX_FORM_BYTES, overLimit);
  return nonEmptyParameters(new URLSearchParams(new TextDecoder().decode(bytes)));
}

/** OAuth calls the address `redirect_uri`, but BCF's own examples say `redirect_url`. */
export const redirectIn = (parameters: OAuthParameters): string | undefined =>
  parameters.redirect_uri ?? parameters.redirect_url;
