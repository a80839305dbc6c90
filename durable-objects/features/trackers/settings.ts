import { checkTarget } from '../../../connectors/http/target.ts';
import { failedWith } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { invalid, Problem, quote } from '../../../core/problem.ts';
import type { NewTracker } from '../../../core/schemas/trackers.ts';
import type { Env } from '../../platform/env.ts';
import type { Connection, Settings } from './connections.ts';
import { clientFor, type TrackerContext } from './context.ts';
import { explain } from './faults.ts';
import { keyOf } from './messages.ts';

/** A few of the copies may have been deleted, or edited beyond recognition. */
const COPIES_TO_TRY = 5;

/** The settings as they are stored. Throws the problem that says what is wrong with them. */
export function checkSettings(
  { kind, target, baseUrl, issueType }: Pick<NewTracker, 'kind' | 'target' | 'baseUrl' | 'issueType'>,
  env: Env,
): Settings {
  const service = TRACKER_CONNECTORS[kind];
  if (!service.target.pattern.test(target))
    throw invalid(
      'invalid-target',
      `On ${service.name} the target is ${service.target.example}; ${quote(target)} is not.`,
    );
  const address = baseUrl ?? service.baseUrl;
  if (!address) throw invalid('invalid-target', `${service.name} needs baseUrl: the address of your site.`);
  const url = checkTarget(address, env);
  if (url.search || url.hash) throw invalid('invalid-target', 'baseUrl must not have a query or a fragment.');
  const base = url.origin + url.pathname.replace(/\/+$/, '');
  return { kind, target, base_url: base === service.baseUrl ? null : base, issue_type: issueType ?? null };
}

/** Issue 7 of another repository is someone else's: a target with copies may change only if they moved with it. */
export async function checkCopiesMoved(
  context: TrackerContext,
  { id }: Connection,
  settings: Settings,
  credential: string,
): Promise<void> {
  const client = clientFor(context, settings, credential);
  const copies = context.links.longestUnread(id, COPIES_TO_TRY);
  for (const { issue, remote } of copies) {
    const key = await keyOf(id, context.issues.get(issue));
    const copy = await client.read(remote).catch((error) => {
      if (failedWith(error, 'not-found')) return undefined;
      throw new Problem(409, 'target-unconfirmed', explain(error, settings).detail);
    });
    if (copy?.key === key) return;
  }
  if (copies.length)
    throw new Problem(
      409,
      'target-differs',
      `The issues mirrored so far are not in ${quote(settings.target)}. Connect it as a new tracker instead.`,
    );
}
