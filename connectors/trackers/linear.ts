import * as z from 'zod';
import { isUuid } from '../../core/ids.ts';
import { iso, MINUTE } from '../../core/time.ts';
import { clampRetryTime, retryAfter } from '../http/retry-after.ts';
import type {
  OutgoingIssue,
  RemoteComment,
  RemoteIssue,
  TrackerClient,
  TrackerClientSettings,
  TrackerConnector,
} from './connector.ts';
import { failedWith, ignoreRefusal, TrackerError, type TrackerFault } from './error.ts';
import { pageNumbers, Time, TrackerHttp, type TrackerReply, WebUrl } from './http.ts';
import { commentMarkdown, issueMarkdown } from './text/markdown.ts';
import { hasValidSignature, payloadOf } from './webhook-signature.ts';

// Linear publishes no limits. It lets us choose ids, so the key is the id and needs no marker.
const DIALECT = { titleLimit: 255, bodyLimit: 65_536, needsKeyMarker: false };
const CLOSED_STATE_TYPES = ['completed', 'canceled', 'duplicate'];
const OPEN_STATE_TYPES = ['unstarted', 'backlog', 'started', 'triage'];

const ISSUE_FIELDS = 'id url updatedAt state { type } team { id }';
const COMMENT_FIELDS = 'id body createdAt user { name }';
const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

const User = z.object({ name: z.string().nullish() }).nullish();
const Link = z.object({ id: z.string(), url: WebUrl });
const Issue = z.object({
  id: z.string(),
  updatedAt: Time,
  state: z.object({ type: z.string().optional() }).nullish(),
  team: z.object({ id: z.string() }).nullish(),
});
const Comment = z.object({ id: z.string(), body: z.string(), createdAt: Time, user: User });
const Team = z.object({ id: z.string(), key: z.string().optional(), name: z.string().optional() });
const State = z.object({ id: z.string(), type: z.string(), position: z.number().default(0) });
const MutationResult = z.object({
  success: z.literal(true).optional(),
  issue: z.object({ updatedAt: Time }).nullish(),
});
const PageInfo = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() }).optional();
const listOf = <Node extends z.ZodType>(node: Node) => z.object({ nodes: z.array(node), pageInfo: PageInfo });

const Errors = z.object({ errors: z.array(z.unknown()).min(1) });
const Timestamped = z.object({ webhookTimestamp: z.number() });
const Event = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Issue'), action: z.literal('update'), actor: User, data: Issue }),
  z.object({
    type: z.literal('Comment'),
    action: z.literal('create'),
    actor: User,
    data: Comment.extend({ issueId: z.string() }),
  }),
]);

const toRemoteIssue = ({ id, state, updatedAt }: z.output<typeof Issue>): RemoteIssue => ({
  id,
  closed: state?.type ? CLOSED_STATE_TYPES.includes(state.type) : undefined,
  updatedAt,
  key: id,
});

const toRemoteComment = ({ id, body, createdAt, user }: z.output<typeof Comment>): RemoteComment => ({
  id,
  text: body,
  author: user?.name ?? undefined,
  createdAt,
  key: id,
});

/** Linear sends errors under any status, even 200. */
function faultOf({ status, headers, json }: TrackerReply): TrackerFault | undefined {
  const errors = JSON.stringify(Errors.safeParse(json).data) ?? '';
  if (status === 429 || errors.includes('"RATELIMITED"')) {
    const budget = headers.get('x-ratelimit-complexity-remaining') === '0' ? 'complexity' : 'requests';
    const reset = clampRetryTime(Number(headers.get(`x-ratelimit-${budget}-reset`)));
    return { code: 'rate-limited', retryAt: retryAfter(headers) ?? reset };
  }
  if (!errors || status >= 500) return undefined;
  if (status === 401 || /"(AUTHENTICATION_ERROR|FORBIDDEN)"/.test(errors)) return { code: 'bad-credential' };
  if (/"INTERNAL_/.test(errors)) return { code: 'unreachable' };
  return { code: /not found|could not find/i.test(errors) ? 'not-found' : 'refused' };
}

const isDuplicateId = (error: unknown): boolean =>
  failedWith(error, 'refused') && /conflict on insert|already exists/i.test(error.message);

function inputOf(issue: OutgoingIssue): { title: string; description: string } {
  const { title, body } = issueMarkdown(issue, DIALECT);
  return { title, description: body };
}

function connect({ baseUrl, target, credential }: TrackerClientSettings): TrackerClient {
  const authorization = credential.startsWith('lin_oauth_') ? `Bearer ${credential}` : credential;
  const http = new TrackerHttp({
    base: baseUrl.replace(/\/graphql$/, ''),
    headers: { authorization },
    credential,
    faultOf,
  });
  let teamId = isUuid(target) ? target : undefined;

  /** Sends a query or mutation, and returns the one field that it asks for. */
  async function queryField<Schema extends z.ZodType>(
    schema: Schema,
    query: string,
    variables: object,
  ): Promise<z.output<Schema>> {
    const field = query.match(/{ (\w+)/)?.[1] as string;
    const reply = z.object({ data: z.object({ [field]: schema.nullable() }) });
    const value = (await http.send(reply, 'POST', '/graphql', { query, variables })).data[field];
    if (!value) throw new TrackerError({ code: 'not-found' }, `It has no such ${field}.`);
    return value as z.output<Schema>;
  }

  async function* allNodes<Node>(
    page: (after: string | undefined) => Promise<{ nodes: Node[]; pageInfo?: z.output<typeof PageInfo> }>,
  ): AsyncGenerator<Node> {
    let after: string | undefined;
    for (const _ of pageNumbers()) {
      const { nodes, pageInfo } = await page(after);
      yield* nodes;
      if (!pageInfo?.hasNextPage || !pageInfo.endCursor) return;
      after = pageInfo.endCursor;
    }
  }

  async function findTeam(): Promise<string> {
    const team = await queryField(Team, 'query($id: String!) { team(id: $id) { id key name } }', { id: target }).catch(
      ignoreRefusal,
    );
    if (team) return team.id;
    const query = `query($after: String) { teams(first: 100, after: $after) { nodes { id key name } ${PAGE_INFO} } }`;
    for await (const { id, key, name } of allNodes((after) => queryField(listOf(Team), query, { after })))
      if ([id, key, name].some((text) => text?.toLowerCase() === target.toLowerCase())) return id;
    throw new TrackerError({ code: 'bad-target' }, 'It has no team with that key, name or id.');
  }

  async function targetTeamId(): Promise<string> {
    teamId ??= await findTeam();
    return teamId;
  }

  /** States belong to a team, which names them as it likes; only their types are fixed. */
  async function stateOfType(team: string, types: string[]): Promise<string> {
    const query = 'query($id: String!) { team(id: $id) { id states(first: 100) { nodes { id type position } } } }';
    const { states } = await queryField(z.object({ states: listOf(State) }), query, { id: team });
    const sorted = states.nodes.toSorted((a, b) => a.position - b.position);
    const [state] = types.flatMap((type) => sorted.filter((candidate) => candidate.type === type));
    if (!state) throw new TrackerError({ code: 'refused' }, `The team has no state of the type ${types[0]}.`);
    return state.id;
  }

  const read = <Schema extends z.ZodType>(schema: Schema, id: string): Promise<z.output<Schema>> =>
    queryField(schema, `query($id: String!) { issue(id: $id) { ${ISSUE_FIELDS} } }`, { id });

  const updateIssue = (id: string, input: object): Promise<z.output<typeof MutationResult>> =>
    queryField(
      MutationResult,
      `mutation($id: String!, $input: IssueUpdateInput!) { issueUpdate(id: $id, input: $input) { success issue { ${ISSUE_FIELDS} } } }`,
      { id, input },
    );

  return {
    async check() {
      teamId = await findTeam();
    },
    async create(issue) {
      const query = `mutation($input: IssueCreateInput!) { issueCreate(input: $input) { success issue { ${ISSUE_FIELDS} } } }`;
      const input = { id: issue.key, teamId: await targetTeamId(), ...inputOf(issue) };
      try {
        return (await queryField(z.object({ issue: Link }), query, { input })).issue;
      } catch (error) {
        if (isDuplicateId(error)) return read(Link, issue.key);
        throw error;
      }
    },
    async update(id, issue) {
      await updateIssue(id, inputOf(issue));
    },
    async setClosed(id, closed) {
      const issue = await read(Issue, id);
      if (toRemoteIssue(issue).closed === closed) return issue.updatedAt;
      const stateId = await stateOfType(
        issue.team?.id ?? (await targetTeamId()),
        closed ? CLOSED_STATE_TYPES : OPEN_STATE_TYPES,
      );
      return (await updateIssue(id, { stateId })).issue?.updatedAt;
    },
    async comment(id, comment) {
      const query = 'mutation($input: CommentCreateInput!) { commentCreate(input: $input) { success comment { id } } }';
      const input = { id: comment.key, issueId: id, body: commentMarkdown(comment, DIALECT) };
      await queryField(MutationResult, query, { input }).catch((error) => {
        if (!isDuplicateId(error)) throw error;
      });
      return comment.key;
    },
    read: async (id) => toRemoteIssue(await read(Issue, id)),
    comments(id) {
      const query = `query($id: String!, $after: String) { issue(id: $id) { id comments(first: 100, after: $after) { nodes { ${COMMENT_FIELDS} } ${PAGE_INFO} } } }`;
      const schema = z.object({ comments: listOf(Comment.transform(toRemoteComment)) });
      return allNodes(async (after) => (await queryField(schema, query, { id, after })).comments);
    },
    async *changedSince(since) {
      const query = `query($filter: IssueFilter, $after: String) { issues(filter: $filter, first: 100, after: $after) { nodes { ${ISSUE_FIELDS} } ${PAGE_INFO} } }`;
      const filter = { team: { id: { eq: await targetTeamId() } }, updatedAt: { gte: iso(since) } };
      yield* allNodes((after) => queryField(listOf(Issue.transform(toRemoteIssue)), query, { filter, after }));
    },
  };
}

export const linear: TrackerConnector = {
  name: 'Linear',
  baseUrl: 'https://api.linear.app',
  target: { pattern: /./, example: "a team's key, such as ENG, its name or its id" },
  credentialHint: 'The API key needs read and write access to the team.',
  findLagMs: 0,
  writeGapMs: 0,
  connect,
  async verify(request, secret) {
    if (!(await hasValidSignature(request, secret, 'linear-signature'))) return false;
    const sentAt = Timestamped.safeParse(payloadOf(request)).data?.webhookTimestamp ?? 0;
    return Math.abs(Date.now() - sentAt) <= MINUTE;
  },
  parseEvent(request) {
    const event = Event.safeParse(payloadOf(request)).data;
    if (event?.type !== 'Comment')
      return event && { issue: toRemoteIssue(event.data), changedBy: event.actor?.name ?? undefined };
    return {
      issueId: event.data.issueId,
      comment: toRemoteComment({ ...event.data, user: event.data.user ?? event.actor }),
    };
  },
};
