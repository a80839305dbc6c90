// An exported topic links to its issue's page. Tools that drop the companion file mostly keep a topic's links, so the
// link also tells which export a returning topic was made from.
import type { TopicOrigin } from './topic.ts';
import { timeFrom } from './values.ts';

type LinkedOrigin = Pick<TopicOrigin, 'project' | 'exportedAt'>;

const ISSUE_LINK = /\/projects\/([^/?]+)\/issues\/([^/?]+)\?exported=([^&#]+)$/;

export const issueLink = (serviceUrl: string, issue: string, { project, exportedAt }: LinkedOrigin): string =>
  `${serviceUrl}/projects/${project}/issues/${issue}?exported=${exportedAt}`;

/** Returns the export that a link names, or undefined if it is not an export's link to this issue. */
export function originInLink(link: string, issue: string): LinkedOrigin | undefined {
  const [, project, linkedIssue, time = ''] = ISSUE_LINK.exec(link) ?? [];
  const exportedAt = timeFrom(time.replace(/%3a/gi, ':'));
  return project && exportedAt && linkedIssue === issue ? { project, exportedAt } : undefined;
}
