import * as z from 'zod';
import { iso, SECOND } from '../../core/time.ts';
import { clampRetryTime, retryAfter } from '../http/retry-after.ts';
import type {
  OutgoingIssue,
  RemoteComment,
  RemoteIssue,
  TrackerClient,
  TrackerClientSettings,
  TrackerConnector,
} from './connector.ts';
import type { TrackerFault } from './error.ts';
import { Ignored, RemoteId, Time, TrackerHttp, type TrackerReply, WebUrl } from './http.ts';
import { commentMarkdown, issueMarkdown, keyInMarkdown } from './text/markdown.ts';
import { payloadOf, secretsMatch } from './webhook-signature.ts';

// GitLab's limit for a note is 1,000,000, and some releases count it in bytes.
const DIALECT = { titleLimit: 255, bodyLimit: 333_000, needsKeyMarker: true };

const User = z.object({ username: z.string().optional(), name: z.string().optional() }).nullish();
const Flag = z.boolean().nullish();
const IssueFields = z.object({ iid: RemoteId, state: z.string(), description: z.string().nullish(), updated_at: Time });
const Issue = IssueFields.transform(
  ({ iid, state, description, updated_at }): RemoteIssue => ({
    id: iid,
    closed: state === 'closed',
    updatedAt: updated_at,
    key: keyInMarkdown(description),
  }),
);
const Link = z.object({ iid: RemoteId, web_url: WebUrl, description: z.string().nullish() });
const NoteFields = z.object({ id: RemoteId, created_at: Time, system: Flag, internal: Flag, confidential: Flag });
const Note = NoteFields.extend({ body: z.string(), author: User });

const Project = z.object({ id: RemoteId, path_with_namespace: z.string() }).partial().optional();
const Event = z.discriminatedUnion('object_kind', [
  z.object({ object_kind: z.literal(['issue', 'work_item']), user: User, project: Project, object_attributes: Issue }),
  z.object({
    object_kind: z.literal('note'),
    user: User,
    project: Project,
    issue: z.object({ iid: RemoteId }),
    object_attributes: NoteFields.extend({ note: z.string(), noteable_type: z.literal('Issue') }),
  }),
]);

const nameOf = (user: z.output<typeof User>): string | undefined => user?.username ?? user?.name;

const toRemoteComment = (note: z.output<typeof Note>): RemoteComment => ({
  id: note.id,
  text: note.body,
  author: nameOf(note.author),
  createdAt: note.created_at,
  key: keyInMarkdown(note.body),
  hidden: Boolean(note.system || note.internal || note.confidential),
});

function faultOf({ status, headers, text }: TrackerReply): TrackerFault | undefined {
  if (status === 403 && /insufficient_/.test(text)) return { code: 'bad-credential' };
  if (status !== 429) return undefined;
  // The RateLimit headers describe the general budget, also when the limit on new issues was the one reached.
  const isExhausted = !Number(headers.get('ratelimit-remaining'));
  const reset = isExhausted ? clampRetryTime(Number(headers.get('ratelimit-reset')) * SECOND) : undefined;
  return { code: 'rate-limited', retryAt: retryAfter(headers) ?? reset };
}

function fieldsOf(issue: OutgoingIssue): { title: string; description: string } {
  const { title, body } = issueMarkdown(issue, DIALECT);
  return { title, description: body };
}

function connect({ baseUrl, target, credential }: TrackerClientSettings): TrackerClient {
  const base = `${baseUrl.replace(/\/api\/v4$/, '')}/api/v4/projects/${encodeURIComponent(target)}`;
  const http = new TrackerHttp({ base, headers: { 'private-token': credential }, credential, faultOf });
  return {
    async check() {
      await http.get(z.array(Ignored), '/issues?per_page=1');
    },
    async create(issue) {
      const { iid, web_url } = await http.send(Link, 'POST', '/issues', fieldsOf(issue));
      return { id: iid, url: web_url };
    },
    async find(key, since) {
      for await (const { iid, web_url, description } of http.pages(Link, '/issues', { created_after: iso(since) }))
        if (keyInMarkdown(description) === key) return { id: iid, url: web_url };
    },
    async update(id, issue) {
      await http.send(Ignored, 'PUT', `/issues/${id}`, fieldsOf(issue));
    },
    async setClosed(id, closed) {
      return (await http.send(Issue, 'PUT', `/issues/${id}`, { state_event: closed ? 'close' : 'reopen' })).updatedAt;
    },
    async comment(id, comment) {
      const body = commentMarkdown(comment, DIALECT);
      return (await http.send(z.object({ id: RemoteId }), 'POST', `/issues/${id}/notes`, { body })).id;
    },
    read: (id) => http.get(Issue, `/issues/${id}`),
    comments: (id) => http.pages(Note.transform(toRemoteComment), `/issues/${id}/notes`, { sort: 'asc' }),
    changedSince: (since) => http.pages(Issue, '/issues', { updated_after: iso(since) }),
  };
}

export const gitlab: TrackerConnector = {
  name: 'GitLab',
  baseUrl: 'https://gitlab.com',
  target: { pattern: /^(?!\.+$)[\w.+-]+(\/[\w.+-]+)*$/, example: "a project's path, such as acme/tower, or its id" },
  credentialHint: 'The token needs the scope `api` and at least the role Reporter.',
  findLagMs: 10 * SECOND,
  writeGapMs: 0,
  connect,
  verify: ({ headers }, secret) => secretsMatch(headers.get('x-gitlab-token'), secret),
  parseEvent(request, target) {
    const { data } = Event.safeParse(payloadOf(request));
    // A group's webhook also tells of other projects, whose issues have the same numbers.
    const project = /^\d+$/.test(target) ? data?.project?.id : data?.project?.path_with_namespace;
    if (!data || (project ?? target).toLowerCase() !== target.toLowerCase()) return undefined;
    if (data.object_kind !== 'note') return { issue: data.object_attributes, changedBy: nameOf(data.user) };
    const note = data.object_attributes;
    return { issueId: data.issue.iid, comment: toRemoteComment({ ...note, body: note.note, author: data.user }) };
  },
};
