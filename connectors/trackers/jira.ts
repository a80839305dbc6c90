import * as z from 'zod';
import { MINUTE } from '../../core/time.ts';
import { retryAfter, waitUntil } from '../http/retry-after.ts';
import type {
  ClientSettings,
  OutgoingIssue,
  RemoteComment,
  RemoteIssue,
  RemoteLink,
  TrackerClient,
  TrackerConnector,
} from './connector.ts';
import { type Fault, TrackerError, unlessDeclined } from './error.ts';
import { Http, Ignored, pageNumbers, RemoteId, type Reply, Time, WebUrl } from './http.ts';
import { type AdfNode, commentAdf, issueAdf, keyInAdf, textOfAdf } from './text/adf.ts';
import { fitTitle } from './text/fit.ts';
import { payloadOf, signed } from './webhook-signature.ts';

const LABEL = 'storeyboard-';
const FIELDS = ['status', 'updated', 'labels'];
/** A workflow may only allow Done after In Progress and In Review. */
const MOST_TRANSITIONS = 4;
/** How far past the search index to look, and how many numbers in a row may be missing on the way. */
const [MOST_UNINDEXED, WIDEST_GAP] = [50, 3];

const User = z.object({ displayName: z.string(), accountId: z.string() }).partial().nullish();
const Status = z.object({ name: z.string(), statusCategory: z.object({ key: z.string() }) }).partial();
const Issue = z.object({
  id: RemoteId,
  key: z.string().default(''),
  fields: z.object({ status: Status.optional(), updated: Time, labels: z.array(z.string()).nullish() }).optional(),
});
type Issue = z.output<typeof Issue>;
const Found = z.object({ issues: z.array(Issue), nextPageToken: z.string().nullish() });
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
  issue: Issue,
  user: User,
  comment: Comment.optional(),
});

const nameOf = (user: z.output<typeof User>): string | undefined => user?.displayName ?? user?.accountId;

function remote({ id, fields }: Issue): RemoteIssue {
  const category = fields?.status?.statusCategory?.key;
  const key = fields?.labels?.find((label) => label.startsWith(LABEL))?.slice(LABEL.length);
  return { id, closed: category ? category === 'done' : undefined, updatedAt: fields?.updated, key };
}

function faultOf({ status, headers, text }: Reply): Fault | undefined {
  // With a wrong token Jira may answer as it would to a stranger, and say so only here.
  if (/FAILED|DENIED/.test(headers.get('x-seraph-loginreason') ?? '')) return { code: 'bad-credential' };
  if (status === 400 && /"(project|pid|issuetype)"\s*:/.test(text)) return { code: 'bad-target' };
  const retryAt = retryAfter(headers);
  if (status === 503 && retryAt) return { code: 'rate-limited', retryAt };
  if (status !== 429) return undefined;
  return { code: 'rate-limited', retryAt: retryAt ?? waitUntil(Date.parse(headers.get('x-ratelimit-reset') ?? '')) };
}

function fieldsOf(issue: OutgoingIssue): { summary: string; description: AdfNode } {
  const { title, text } = fitTitle(issue, 255);
  return { summary: title, description: issueAdf({ ...issue, text }) };
}

/** Done rather than Won't Do, and back to the start rather than into the middle. */
function choose(transitions: Transition[], closed: boolean, visited: Set<string | undefined>): Transition | undefined {
  const into = (category: string): Transition[] => transitions.filter(({ to }) => to.statusCategory?.key === category);
  if (!closed) return into('new')[0] ?? into('indeterminate')[0];
  const named = (pattern: RegExp) => (transition: Transition) => pattern.test(transition.to.name ?? '');
  return (
    into('done').find(named(/^(done|closed|resolved)$/i)) ??
    into('done').find(named(/^(?!.*(won.?t|cancel|reject|declin|duplicate))/i)) ??
    into('indeterminate').find(({ to }) => !visited.has(to.name)) ??
    into('done')[0]
  );
}

function connect({ baseUrl, target, credential, issueType }: ClientSettings): TrackerClient {
  const site = baseUrl.replace(/\/rest\/api\/3$/, '');
  const headers = { authorization: `Basic ${btoa(credential)}` };
  const http = new Http({ base: `${site}/rest/api/3`, headers, credential, faultOf });
  const read = (id: string): Promise<Issue> => http.get(Issue, `/issue/${id}?fields=${FIELDS}`);
  const search = (jql: string, maxResults: number, nextPageToken?: string): Promise<z.output<typeof Found>> =>
    http.send(Found, 'POST', '/search/jql', { jql, fields: FIELDS, maxResults, nextPageToken }, false);

  /** A scoped token goes through Atlassian's gateway, which has no pages for people. */
  async function linker(): Promise<(issue: Issue) => RemoteLink> {
    const pages = site.includes('/ex/jira/') ? await http.get(z.object({ baseUrl: WebUrl }), '/serverInfo') : undefined;
    return ({ id, key }) => ({ id, url: `${pages?.baseUrl ?? site}/browse/${encodeURIComponent(key)}` });
  }

  async function usualType(): Promise<string> {
    const project = await http.get(Project, `/project/${target}`).catch(unlessDeclined);
    const names = project?.issueTypes?.filter(({ subtask }) => !subtask).map(({ name }) => name) ?? [];
    return names.includes('Task') ? 'Task' : (names.find((name) => name !== 'Epic') ?? 'Task');
  }

  /** Search lags, but reading by key does not, and keys count up: so read on from the newest issue that it knows. */
  async function findUnindexed(key: string): Promise<Issue | undefined> {
    const { issues } = await search(`project = "${target}" ORDER BY created DESC`, 1);
    const [, prefix = target, newest = 0] = issues[0]?.key.match(/^(.+)-(\d+)$/) ?? [];
    for (let step = 1, gap = 0; step <= MOST_UNINDEXED && gap < WIDEST_GAP; step++) {
      const issue = await read(`${prefix}-${Number(newest) + step}`).catch(unlessDeclined);
      if (issue && remote(issue).key === key) return issue;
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
        issuetype: { name: issueType ?? (await usualType()) },
        labels: [LABEL + issue.key],
      };
      return (await linker())(await http.send(Issue, 'POST', '/issue', { fields }));
    },
    async find(key) {
      const { issues } = await search(`labels = "${LABEL}${key}"`, 50);
      const issue =
        issues.find((found) => found.fields?.labels?.includes(LABEL + key) ?? true) ??
        (await findUnindexed(key).catch(unlessDeclined));
      return issue && (await linker())(issue);
    },
    async update(id, issue) {
      await http.send(Ignored, 'PUT', `/issue/${id}`, { fields: fieldsOf(issue) });
    },
    async setClosed(id, closed) {
      const visited = new Set<string | undefined>();
      for (let steps = 0; ; steps++) {
        const issue = await read(id);
        if (remote(issue).closed === closed) return issue.fields?.updated;
        const status = issue.fields?.status?.name;
        visited.add(status);
        const next = choose((await http.get(Transitions, `/issue/${id}/transitions`)).transitions, closed, visited);
        if (!next || steps === MOST_TRANSITIONS)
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
    read: async (id) => remote(await read(id)),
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
        yield* issues.map(remote);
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
  findLag: 2 * MINUTE,
  writeGap: 300,
  connect,
  verify: (request, secret) => signed(request, secret, 'x-hub-signature', 'sha256='),
  notice(request) {
    const { data } = Event.safeParse(payloadOf(request));
    if (!data) return undefined;
    if (data.webhookEvent === 'comment_created') return data.comment && { on: data.issue.id, comment: data.comment };
    const issue = remote(data.issue);
    return { issue: { ...issue, updatedAt: issue.updatedAt ?? data.timestamp }, by: nameOf(data.user) };
  },
};
