import * as z from 'zod';
import { MINUTE } from '../../core/time.ts';
import { clampRetryTime, retryAfter } from '../http/retry-after.ts';
import type {
  OutgoingIssue,
  RemoteComment,
  RemoteIssue,
  RemoteLink,
  TrackerClient,
  TrackerClientSettings,
  TrackerConnector,
} from './connector.ts';
import { ignoreRefusal, TrackerError, type TrackerFault } from './error.ts';
import { Ignored, pageNumbers, RemoteId, Time, TrackerHttp, type TrackerReply, WebUrl } from './http.ts';
import { type AdfNode, commentAdf, issueAdf, keyInAdf, textOfAdf } from './text/adf.ts';
import { fitTitle } from './text/truncate.ts';
import { hasValidSignature, payloadOf } from './webhook-signature.ts';

const LABEL_PREFIX = 'storeyboard-';
const FIELDS = ['status', 'updated', 'labels'];
/** A workflow may only allow Done after In Progress and In Review. */
const MAX_TRANSITIONS = 4;
/** At most this many issues past the end of the search index are read. */
const MAX_UNINDEXED = 50;
/** The search for an unindexed issue stops once this many keys in a row are missing. */
const MAX_KEY_GAP = 3;

const User = z.object({ displayName: z.string(), accountId: z.string() }).partial().nullish();
const Status = z.object({ name: z.string(), statusCategory: z.object({ key: z.string() }) }).partial();
const JiraIssue = z.object({
  id: RemoteId,
  key: z.string().default(''),
  fields: z.object({ status: Status.optional(), updated: Time, labels: z.array(z.string()).nullish() }).optional(),
});
type JiraIssue = z.output<typeof JiraIssue>;
const SearchResult = z.object({ issues: z.array(JiraIssue), nextPageToken: z.string().nullish() });
const Transitions = z.object({ transitions: z.array(z.object({ id: RemoteId, to: Status })) });
type Transition = z.output<typeof Transitions>['transitions'][number];
const Project = z.object({
  issueTypes: z.array(z.object({ name: z.string(), subtask: z.boolean().optional() })).optional(),
});

const Adf: z.ZodType<AdfNode> = z.lazy(() =>
  z.object({
    type: z.string(),
    text: z.string().optional(),
    attrs: z.record(z.string(), z.unknown()).optional(),
    marks: z.array(Adf).optional(),
    content: z.array(Adf).optional(),
  }),
);
const Comment = z
  .object({
    id: RemoteId,
    body: z.union([z.string(), Adf]).catch(''),
    author: User,
    created: Time,
    visibility: z.unknown().optional(),
  })
  .transform(
    ({ id, body, author, created, visibility }): RemoteComment => ({
      id,
      text: typeof body === 'string' ? body : textOfAdf(body),
      author: nameOf(author),
      createdAt: created,
      key: keyInAdf(body),
      hidden: Boolean(visibility),
    }),
  );
const Comments = z.object({ comments: z.array(Comment), total: z.number().optional() });
const Event = z.object({
  webhookEvent: z.enum(['jira:issue_updated', 'comment_created']),
  timestamp: z.number().optional(),
  issue: JiraIssue,
  user: User,
  comment: Comment.optional(),
});

const nameOf = (user: z.output<typeof User>): string | undefined => user?.displayName ?? user?.accountId;

function toRemoteIssue({ id, fields }: JiraIssue): RemoteIssue {
  const category = fields?.status?.statusCategory?.key;
  const key = fields?.labels?.find((label) => label.startsWith(LABEL_PREFIX))?.slice(LABEL_PREFIX.length);
  return { id, closed: category ? category === 'done' : undefined, updatedAt: fields?.updated, key };
}

function faultOf({ status, headers, text }: TrackerReply): TrackerFault | undefined {
  // With a wrong token Jira may answer as it would to an anonymous user, and say so only in this header.
  if (/FAILED|DENIED/.test(headers.get('x-seraph-loginreason') ?? '')) return { code: 'bad-credential' };
  if (status === 400 && /"(project|pid|issuetype)"\s*:/.test(text)) return { code: 'bad-target' };
  const retryAt = retryAfter(headers);
  if (status === 503 && retryAt) return { code: 'rate-limited', retryAt };
  if (status !== 429) return undefined;
  return {
    code: 'rate-limited',
    retryAt: retryAt ?? clampRetryTime(Date.parse(headers.get('x-ratelimit-reset') ?? '')),
  };
}

function fieldsOf(issue: OutgoingIssue): { summary: string; description: AdfNode } {
  const { title, text } = fitTitle(issue, 255);
  return { summary: title, description: issueAdf({ ...issue, text }) };
}

/** Prefers Done to Won't Do when closing, and the start of the workflow to its middle when reopening. */
function chooseTransition(
  transitions: Transition[],
  closed: boolean,
  visited: Set<string | undefined>,
): Transition | undefined {
  const into = (category: string): Transition[] => transitions.filter(({ to }) => to.statusCategory?.key === category);
  if (!closed) return into('new')[0] ?? into('indeterminate')[0];
  const leadsToName = (pattern: RegExp) => (transition: Transition) => pattern.test(transition.to.name ?? '');
  return (
    into('done').find(leadsToName(/^(done|closed|resolved)$/i)) ??
    into('done').find(leadsToName(/^(?!.*(won.?t|cancel|reject|declin|duplicate))/i)) ??
    into('indeterminate').find(({ to }) => !visited.has(to.name)) ??
    into('done')[0]
  );
}

function connect({ baseUrl, target, credential, issueType }: TrackerClientSettings): TrackerClient {
  const site = baseUrl.replace(/\/rest\/api\/3$/, '');
  const headers = { authorization: `Basic ${btoa(credential)}` };
  const http = new TrackerHttp({ base: `${site}/rest/api/3`, headers, credential, faultOf });
  const read = (id: string): Promise<JiraIssue> => http.get(JiraIssue, `/issue/${id}?fields=${FIELDS}`);
  const search = (jql: string, maxResults: number, nextPageToken?: string): Promise<z.output<typeof SearchResult>> =>
    http.send(SearchResult, 'POST', '/search/jql', { jql, fields: FIELDS, maxResults, nextPageToken }, false);

  /**
   * A scoped token goes through Atlassian's gateway, which serves no web pages, so links need the site's own address.
   */
  async function makeLinkBuilder(): Promise<(issue: JiraIssue) => RemoteLink> {
    const serverInfo = site.includes('/ex/jira/')
      ? await http.get(z.object({ baseUrl: WebUrl }), '/serverInfo')
      : undefined;
    return ({ id, key }) => ({ id, url: `${serverInfo?.baseUrl ?? site}/browse/${encodeURIComponent(key)}` });
  }

  async function defaultIssueType(): Promise<string> {
    const project = await http.get(Project, `/project/${target}`).catch(ignoreRefusal);
    const names = project?.issueTypes?.filter(({ subtask }) => !subtask).map(({ name }) => name) ?? [];
    return names.includes('Task') ? 'Task' : (names.find((name) => name !== 'Epic') ?? 'Task');
  }

  /**
   * The search index lags, but reading by key does not. Keys count up, so this reads on from the newest indexed issue.
   */
  async function findUnindexed(key: string): Promise<JiraIssue | undefined> {
    const { issues } = await search(`project = "${target}" ORDER BY created DESC`, 1);
    const [, prefix = target, newest = 0] = issues[0]?.key.match(/^(.+)-(\d+)$/) ?? [];
    for (let step = 1, gap = 0; step <= MAX_UNINDEXED && gap < MAX_KEY_GAP; step++) {
      const issue = await read(`${prefix}-${Number(newest) + step}`).catch(ignoreRefusal);
      if (issue && toRemoteIssue(issue).key === key) return issue;
      gap = issue ? 0 : gap + 1;
    }
  }

  return {
    async check() {
      const { issueTypes } = await http.get(Project, `/project/${target}`);
      const names = issueTypes?.map(({ name }) => name);
      if (issueType && names && !names.includes(issueType))
        throw new TrackerError({ code: 'bad-target' }, `Its issue types are ${names.join(', ')}.`);
    },
    async create(issue) {
      const project = /^\d+$/.test(target) ? { id: target } : { key: target };
      const fields = {
        ...fieldsOf(issue),
        project,
        issuetype: { name: issueType ?? (await defaultIssueType()) },
        labels: [LABEL_PREFIX + issue.key],
      };
      return (await makeLinkBuilder())(await http.send(JiraIssue, 'POST', '/issue', { fields }));
    },
    async find(key) {
      const { issues } = await search(`labels = "${LABEL_PREFIX}${key}"`, 50);
      const issue =
        issues.find((found) => found.fields?.labels?.includes(LABEL_PREFIX + key) ?? true) ??
        (await findUnindexed(key).catch(ignoreRefusal));
      return issue && (await makeLinkBuilder())(issue);
    },
    async update(id, issue) {
      await http.send(Ignored, 'PUT', `/issue/${id}`, { fields: fieldsOf(issue) });
    },
    async setClosed(id, closed) {
      const visited = new Set<string | undefined>();
      for (let steps = 0; ; steps++) {
        const issue = await read(id);
        if (toRemoteIssue(issue).closed === closed) return issue.fields?.updated;
        const status = issue.fields?.status?.name;
        visited.add(status);
        const next = chooseTransition(
          (await http.get(Transitions, `/issue/${id}/transitions`)).transitions,
          closed,
          visited,
        );
        if (!next || steps === MAX_TRANSITIONS)
          throw new TrackerError(
            { code: 'refused' },
            `No transition that the account may use ${closed ? 'closes' : 'reopens'} ${issue.key} from ${status}.`,
          );
        await http.send(Ignored, 'POST', `/issue/${id}/transitions`, { transition: { id: next.id } });
      }
    },
    async comment(id, comment) {
      return (
        await http.send(z.object({ id: RemoteId }), 'POST', `/issue/${id}/comment`, { body: commentAdf(comment) })
      ).id;
    },
    read: async (id) => toRemoteIssue(await read(id)),
    async *comments(id) {
      let startAt = 0;
      for (const _ of pageNumbers()) {
        const { comments, total = 0 } = await http.get(
          Comments,
          `/issue/${id}/comment?startAt=${startAt}&maxResults=100`,
        );
        yield* comments;
        startAt += comments.length;
        if (!comments.length || startAt >= total) return;
      }
    },
    async *changedSince(since) {
      // A date in JQL would be read in the account's time zone.
      const jql = `project = "${target}" AND updated >= "-${Math.ceil((Date.now() - since) / MINUTE)}m"`;
      let token: string | undefined;
      for (const _ of pageNumbers()) {
        const { issues, nextPageToken } = await search(jql, 100, token);
        yield* issues.map(toRemoteIssue);
        if (!nextPageToken) return;
        token = nextPageToken;
      }
    },
  };
}

export const jira: TrackerConnector = {
  name: 'Jira',
  baseUrl: null,
  target: { pattern: /^\w+$/, example: "a project's key, such as TOWER, or its id" },
  credentialHint: "The credential is the account's email address, a colon and an API token.",
  findLagMs: 2 * MINUTE,
  writeGapMs: 300,
  connect,
  verify: (request, secret) => hasValidSignature(request, secret, 'x-hub-signature', 'sha256='),
  parseEvent(request) {
    const { data } = Event.safeParse(payloadOf(request));
    if (!data) return undefined;
    if (data.webhookEvent === 'comment_created')
      return data.comment && { issueId: data.issue.id, comment: data.comment };
    const issue = toRemoteIssue(data.issue);
    return { issue: { ...issue, updatedAt: issue.updatedAt ?? data.timestamp }, changedBy: nameOf(data.user) };
  },
};
