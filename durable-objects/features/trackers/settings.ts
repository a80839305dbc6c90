import { checkTarget } from '../../../connectors/http/target.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { invalid, quote } from '../../../core/problem.ts';
import type { NewTracker } from '../../../core/schemas/trackers.ts';
import type { Env } from '../../platform/env.ts';
import type { ConnectionSettings } from './connection-store.ts';

/** Returns the settings in their stored form, or throws a problem that says what is wrong with them. */
export function checkSettings(
  { kind, target, baseUrl, issueType }: Pick<NewTracker, 'kind' | 'target' | 'baseUrl' | 'issueType'>,
  env: Env,
): ConnectionSettings {
  const connector = TRACKER_CONNECTORS[kind];
  if (!connector.target.pattern.test(target))
    throw invalid(
      'invalid-target',
      `On ${connector.name} the target is ${connector.target.example}; ${quote(target)} is not.`,
    );
  const address = baseUrl ?? connector.baseUrl;
  if (!address) throw invalid('invalid-target', `${connector.name} needs baseUrl: the address of your site.`);
  const url = checkTarget(address, env);
  if (url.search || url.hash) throw invalid('invalid-target', 'baseUrl must not have a query or a fragment.');
  const base = url.origin + url.pathname.replace(/\/+$/, '');
  return { kind, target, base_url: base === connector.baseUrl ? null : base, issue_type: issueType ?? null };
}
