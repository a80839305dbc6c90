import * as z from 'zod';
import { iso, SECOND } from '../../core/time.ts';
import { clampRetryTime, retryAfter } from '../http/retry-after.ts';
import type {
  RemoteComment,
  RemoteIssue,
  TrackerClient,
  TrackerClientSettings,
  TrackerConnector,
} from './connector.ts';
import { TrackerError, type TrackerFault } from './error.ts';
import { Ignored, RemoteId, Time, TrackerHttp, type TrackerReply, WebUrl } from './http.ts';
import { commentMarkdown, issueMarkdown, keyInMarkdown } from './text/markdown.ts';
import { hasValidSignature, payloadOf } from './webhook-signature.ts';

const DIALECT = { titleLimit: 256, bodyLimit: 65_536, needsKeyMarker: true };

const User = z.object({ login: z.string() }).nullish();
const Link = z.object({ number: RemoteId, html_url: WebUrl });
const Issue = z.object({
  number: RemoteId,
  state: z.string().optional(),
  body: z.string().nullish(),
  updated_at: Time,
  html_url: WebUrl.optional().catch(undefined),
  pull_request: z.unknown().optional(),
});
const Comment = z.object({ id: RemoteId, body: z.string().catch(''), user: User, created_at: Time }).transform(
  ({ id, body, user, created_at }): RemoteComment => ({
    id,
    text: body,
    author: user?.login,
    createdAt: created_at,
    key: keyInMarkdown(body),
  }),
);
const Event = z.object({
  action: z.string(),
  issue: Issue,
  comment: Comment.optional(),
  sender: User,
  repository: z.object({ full_name: z.string() }).optional(),
});

const toRemoteIssue = ({ number, state, updated_at, body }: z.output<typeof Issue>): RemoteIssue => ({
  id: number,
  closed: state ? state === 'closed' : undefined,
  updatedAt: updated_at,
  key: keyInMarkdown(body),
});

function faultOf({ status, headers, text }: TrackerReply): TrackerFault | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const isExhausted = headers.get('x-ratelimit-remaining') === '0';
  const reset = isExhausted ? clampRetryTime(Number(headers.get('x-ratelimit-reset')) * SECOND) : undefined;
  const retryAt = retryAfter(headers) ?? reset;
  if (retryAt || isExhausted || status === 429 || /rate limit|abuse/i.test(text))
    return { code: 'rate-limited', retryAt };
  return { code: /locked/i.test(text) ? 'refused' : 'bad-credential' };
}

function connect({ baseUrl, target, credential }: TrackerClientSettings): TrackerClient {
  const headers = {
    authorization: `Bearer ${credential}`,
    accept: 'application/vnd.github+json',
    'x-github-api-version': '2022-11-28',
  };
  const http = new TrackerHttp({ base: `${baseUrl}/repos/${target}`, headers, credential, faultOf });

  async function* issuesSince(since: number): AsyncGenerator<z.output<typeof Issue>> {
    for await (const issue of http.pages(Issue, '/issues', { state: 'all', since: iso(since).replace(/\.\d+/, '') }))
      if (!issue.pull_request) yield issue;
  }

  return {
    async check() {
      const repository = await http.get(z.object({ has_issues: z.boolean().optional() }), '');
      if (repository.has_issues === false) throw new TrackerError({ code: 'bad-target' }, 'Its issues are turned off.');
    },
    async create(issue) {
      const { number, html_url } = await http.send(Link, 'POST', '/issues', issueMarkdown(issue, DIALECT));
      return { id: number, url: html_url };
    },
    async find(key, since) {
      for await (const { number, html_url, body } of issuesSince(since))
        if (keyInMarkdown(body) === key)
          return { id: number, url: html_url ?? `${baseUrl}/${target}/issues/${number}` };
    },
    async update(id, issue) {
      await http.send(Ignored, 'PATCH', `/issues/${id}`, issueMarkdown(issue, DIALECT));
    },
    async setClosed(id, closed) {
      const change = closed
        ? { state: 'closed', state_reason: 'completed' }
        : { state: 'open', state_reason: 'reopened' };
      return (await http.send(Issue, 'PATCH', `/issues/${id}`, change)).updated_at;
    },
    async comment(id, comment) {
      const body = commentMarkdown(comment, DIALECT);
      return (await http.send(z.object({ id: RemoteId }), 'POST', `/issues/${id}/comments`, { body })).id;
    },
    read: async (id) => toRemoteIssue(await http.get(Issue, `/issues/${id}`)),
    comments: (id) => http.pages(Comment, `/issues/${id}/comments`),
    async *changedSince(since) {
      for await (const issue of issuesSince(since)) yield toRemoteIssue(issue);
    },
  };
}

export const github: TrackerConnector = {
  name: 'GitHub',
  baseUrl: 'https://api.github.com',
  target: { pattern: /^[\w-]+\/(?!\.\.?$)[\w.-]+$/, example: 'a repository, such as acme/tower' },
  credentialHint: 'The token needs read and write access to the issues of the repository.',
  findLagMs: 10 * SECOND,
  writeGapMs: SECOND,
  connect,
  verify: (request, secret) => hasValidSignature(request, secret, 'x-hub-signature-256', 'sha256='),
  parseEvent(request, target) {
    const { data } = Event.safeParse(payloadOf(request));
    // An organisation's webhook also tells of other repositories, whose issues have the same numbers.
    if (!data || (data.repository?.full_name ?? target).toLowerCase() !== target.toLowerCase()) return undefined;
    if (data.comment)
      return data.action === 'created' ? { issueId: data.issue.number, comment: data.comment } : undefined;
    if (data.action !== 'closed' && data.action !== 'reopened') return undefined;
    return { issue: { ...toRemoteIssue(data.issue), closed: data.action === 'closed' }, changedBy: data.sender?.login };
  },
};
