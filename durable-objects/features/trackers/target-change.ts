import { failedWith } from '../../../connectors/trackers/error.ts';
import { Problem, quote } from '../../../core/problem.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { TrackerClients } from './clients.ts';
import type { ConnectionSettings } from './connection-store.ts';
import { describeFault } from './faults.ts';
import type { LinkStore } from './link-store.ts';
import { copyKeyOf } from './message-builder.ts';

/** A few of the copies may have been deleted, or edited so that they lost their key. */
const COPIES_TO_TRY = 5;

interface Dependencies {
  issues: IssueStore;
  links: LinkStore;
  clients: TrackerClients;
}

/**
 * Throws unless the tracker's copies are in the target that the new settings name. Issue 7 of another repository is
 * someone else's, so a target with copies may change only if they have moved with it.
 */
export async function checkCopiesMoved(
  { issues, links, clients }: Dependencies,
  tracker: string,
  settings: ConnectionSettings,
  credential: string,
): Promise<void> {
  const client = clients.create(settings, credential);
  const copies = links.leastRecentlyRead(tracker, COPIES_TO_TRY, { withTrashed: true });
  for (const { issue, remote } of copies) {
    const key = await copyKeyOf(tracker, issues.findTrashed(issue) ?? issues.get(issue));
    const copy = await client.read(remote).catch((error) => {
      if (failedWith(error, 'not-found')) return undefined;
      throw new Problem(409, 'target-unconfirmed', describeFault(error, settings).detail);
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
