import { LinearWebhookClient } from '@linear/sdk/webhooks';
import { expect, test, vi } from 'vitest';
import { useService } from '../../support/service.ts';
import { GitHub } from '../../support/stand-ins/github.ts';
import { GitLab } from '../../support/stand-ins/gitlab.ts';
import { Jira } from '../../support/stand-ins/jira.ts';
import { Linear } from '../../support/stand-ins/linear.ts';
import { connected } from '../../support/stand-ins/mirrored.ts';
import { adfErrors, typeErrors } from '../../support/stand-ins/vendor-checks.ts';

const service = useService();

/** Records the traffic and events of an issue's whole life. */
async function recordTraffic(StandIn) {
  const m = await connected(service, StandIn);
  m.remote.loseReply('create');
  const [issue, copy] = await m.pair({ description: 'Two\nlines' });
  await m.say(issue, 'Ours');
  for (const changes of [{ title: 'Renamed', status: 'closed' }, { status: 'open' }]) {
    await m.edit(issue, changes);
    await m.idle();
  }
  await m.notify(m.remote.personComments(copy, 'Theirs'));
  for (const closed of [true, false]) await m.notify(m.remote.personSets(copy, closed));
  await m.sync();
  await m.idle();
  return { ...m.remote, traffic: m.remote.traffic.filter(({ reply }) => reply?.status < 300 && !reply.json?.errors) };
}

/** The last case is wrong on purpose, to show that the compiler looks. */
function expectTypesToFit(imports, cases, wrong) {
  const errors = typeErrors(imports, [...cases, wrong]);
  expect(errors).toMatchObject([{ index: cases.length }]);
}

const numbersIn = (query) =>
  Object.fromEntries(Object.entries(query).map(([name, value]) => [name, /^\d+$/.test(value) ? Number(value) : value]));

test("GitHub's traffic fits the types generated from its OpenAPI descriptions", async () => {
  const { traffic, events } = await recordTraffic(GitHub);
  const calls = traffic.flatMap(({ method, path, query, json, reply }) => {
    const template = path.replace('acme/tower', '{owner}/{repo}').replace(/\d+/, '{issue_number}');
    const operation = `paths['${template}']['${method.toLowerCase()}']`;
    return [
      ...(json ? [[`NonNullable<${operation}['requestBody']>['content']['application/json']`, json]] : []),
      ...(Object.keys(query).length ? [[`${operation}['parameters']['query']`, numbersIn(query)]] : []),
      [`Part<${operation}['responses'][${reply.status}]['content']['application/json']>`, reply.json],
    ];
  });
  const hooks = events.map((event) => [
    `Part<hooks['schemas']['webhook-${event.comment ? 'issue-comment' : 'issues'}-${event.action}']>`,
    event,
  ]);
  expectTypesToFit(
    `import type { paths } from '@octokit/openapi-types';
    import type { components as hooks } from '@octokit/openapi-webhooks-types';`,
    [...calls, ...hooks],
    [hooks[0][0], { issue: { iid: 1 } }],
  );
});

test("GitLab's traffic fits the types of Gitbeaker", async () => {
  const { traffic, events } = await recordTraffic(GitLab);
  const camel = (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [name.replace(/_(.)/g, (_, c) => c.toUpperCase()), value]),
    );
  const calls = traffic.flatMap(({ method, path, query, json, reply }) => {
    const notes = path.endsWith('/notes');
    const options = notes
      ? { GET: "Parameters<G.IssueNotes['all']>[2]", POST: "{ body: Parameters<G.IssueNotes['create']>[2] }" }
      : {
          GET: "G.AllIssuesOptions & G.PaginationRequestOptions<'offset'>",
          POST: 'G.CreateIssueOptions & { title: string }',
          PUT: 'G.EditIssueOptions',
        };
    return [
      [options[method], camel(json ?? numbersIn(query))],
      [`Part<G.${notes ? 'IssueNoteSchema' : 'IssueSchema'}>[]`, [reply.json].flat()],
    ];
  });
  const hooks = events.map((event) => [`Part<G.WebhookIssue${event.issue ? 'Note' : ''}EventSchema>`, event]);
  expectTypesToFit(
    "import type * as G from '@gitbeaker/core';",
    [...calls, ...hooks],
    ['Part<G.IssueSchema>', { number: 1 }],
  );
});

test("Jira's traffic fits the schemas of jira.js, and its text Atlassian's ADF schema", async () => {
  // Its schemas then refuse unknown fields.
  vi.stubEnv('AUDIT_SCHEMAS', 'true');
  const J = await import('jira.js/cloud');
  const schemas = {
    'GET project/TOWER': [undefined, J.ProjectSchema],
    'POST issue': [J.IssueUpdateDetailsSchema, J.CreatedIssueSchema],
    'GET issue/9001': [undefined, J.IssueSchema],
    'PUT issue/9001': [J.IssueUpdateDetailsSchema],
    'GET issue/9001/transitions': [undefined, J.TransitionsSchema],
    'POST issue/9001/transitions': [J.IssueUpdateDetailsSchema],
    'GET issue/9001/comment': [undefined, J.PageOfCommentsSchema],
    'POST issue/9001/comment': [J.CommentSchema, J.CommentSchema],
    'POST search/jql': [J.SearchAndReconcileRequestSchema, J.SearchAndReconcileResultsSchema],
  };
  const { traffic, events } = await recordTraffic(Jira);
  const nameOf = ({ method, path }) => `${method} ${path.replace('/rest/api/3/', '')}`;
  expect(new Set(traffic.map(nameOf))).toEqual(new Set(Object.keys(schemas)));
  for (const call of traffic) {
    const [request, reply] = schemas[nameOf(call)];
    if (call.json) request.parse(call.json);
    if (call.reply.json) reply.parse(call.reply.json);
    const text = call.json?.body ?? call.json?.fields?.description;
    if (text) expect(adfErrors(text)).toEqual([]);
  }
  for (const { issue, comment = {} } of events) {
    J.StatusDetailsSchema.parse(J.IssueSchema.parse(issue).fields.status);
    J.CommentSchema.parse(comment);
  }
  expect(J.CommentSchema.safeParse({ note: '' }).success).toBe(false);
});

test("Linear's traffic fits the types of its SDK, and its events pass that verifier", async () => {
  const { traffic, events } = await recordTraffic(Linear);
  // The stand-in answers with exactly the fields that a query selects, so its replies test the queries too.
  const calls = traffic.flatMap(({ json: { query, variables }, reply }) => {
    const root = query.startsWith('mutation') ? 'Mutation' : 'Query';
    const field = query.match(/{ (\w+)/)[1];
    const { after: _, ...args } = variables;
    return [
      [`L.${root}${field[0].toUpperCase()}${field.slice(1)}Args`, args],
      [`Part<L.${root}>`, reply.json.data],
    ];
  });
  const hooks = events.map((event) => [
    `Part<Omit<L.EntityWebhookPayload, 'data' | 'updatedFrom'> & { updatedFrom: unknown; data: L.${event.type}WebhookPayload }>`,
    event,
  ]);
  expectTypesToFit(
    "import type { LinearDocument as L } from '@linear/sdk';",
    [...calls, ...hooks],
    ['Part<L.Query>', { issue: { status: '' } }],
  );

  const body = JSON.stringify({ ...events[0], webhookTimestamp: Date.now() });
  const signature = new Linear().proof('secret', body)['linear-signature'];
  expect(new LinearWebhookClient('secret').verify(Buffer.from(body), signature)).toBe(true);
});
