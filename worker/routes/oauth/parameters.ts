import { tooLarge } from '../../../core/problem.ts';
import { readBytes } from '../../http/body.ts';

export type Parameters = Partial<Record<string, string>>;

const LARGEST_FORM = 16 * 1024;

const given = (entries: Iterable<[string, string]>): Parameters =>
  Object.fromEntries([...entries].filter(([, value]) => value));

export const queryOf = (request: Request): Parameters => given(new URL(request.url).searchParams);

export async function formOf(request: Request): Promise<Parameters> {
  const bytes = await readBytes(request, LARGEST_FORM, tooLarge('A form may be at most 16 KiB.'));
  return given(new URLSearchParams(new TextDecoder().decode(bytes)));
}

/** BCF's own examples say `redirect_url`. */
export const redirectIn = (parameters: Parameters): string | undefined =>
  parameters.redirect_uri ?? parameters.redirect_url;
