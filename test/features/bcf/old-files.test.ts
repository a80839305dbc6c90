import { describe, expect, test } from 'vitest';
import { bcf, camera, comment, dated, edited, guid, resaved, stripped, topic } from '../../support/bcf.ts';
import { bcfProject, soon } from '../../support/bcf-project.ts';
import { useService } from '../../support/service.ts';

const service = useService();

const TOOLS = [
  ['keeps the companion file', edited],
  ['drops the companion file', resaved],
  ['drops the link too', stripped],
];
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const withStatus = (status) => (markup) => markup.replace(/TopicStatus="[^"]*"/, `TopicStatus="${status}"`);
const withTitle = (title) => (markup) => markup.replace(/<Title>.*<\/Title>/, `<Title>${title}</Title>`);

/** Makes the issue here, and not by an import. */
async function raised(fields = {}) {
  const at = await bcfProject(service);
  await service.post(`${at.project.path}/issues`, { id: guid(1), title: 'Duct', description: 'First', ...fields });
  const back = async (tool, file, edit = String, date = soon()) =>
    (await at.send(tool(file, (markup) => dated(edit(markup), date)))).topics[0];
  return { ...at, back };
}

describe.each(TOOLS)('through a tool that %s', (_, tool) => {
  test.each(['2.1', '3.0'])('an old %s file reverts nothing, whatever was exported meanwhile', async (version) => {
    const { project, issue, change, back, export: exported } = await raised({ labels: ['a'] });
    const old = await exported(version);
    const newer = { description: 'Newer', status: 'closed', priority: 'High', labels: ['b'], due: '2027-03-31' };
    await change(newer);
    await Promise.all([exported('2.1'), exported('3.0'), service.get(`/bcf/3.0/projects/${project.id}/topics`)]);
    const report = await back(tool, old, withTitle('Theirs'));
    expect(await issue()).toMatchObject({ ...newer, title: 'Theirs' });
    expect(report).toMatchObject({
      changed: ['title'],
      warnings: [{ code: 'kept-newer', detail: expect.stringContaining('description "First", status "open"') }],
    });
  });

  test('whoever has seen the newer work may take it back', async () => {
    const { issue, change, back, export: exported } = await raised();
    await exported();
    await change({ description: 'Newer', status: 'closed' });
    const report = await back(tool, await exported(), withStatus('Open'));
    expect([report.warnings, await issue()]).toMatchObject([[], { description: 'Newer', status: 'open' }]);
  });

  test("two colleagues' changes to one export both hold", async () => {
    const { issue, back, export: exported } = await raised();
    const file = await exported();
    const earlier = soon(0);
    await back(tool, file, withStatus('Closed'));
    await back(tool, file, withTitle('Renamed'));
    await back(
      tool,
      file,
      (markup) => markup.replace('First', 'Second').replace(/<ModifiedAuthor>\w+/, '$&2'),
      earlier,
    );
    expect(await issue()).toMatchObject({ title: 'Renamed', status: 'closed', description: 'Second' });
  });

  test('the later of two changes wins, the report says so, and saving a file again makes it no later', async () => {
    const { issue, change, back, export: exported } = await raised();
    const file = await exported();
    const before = soon(0);
    await change({ title: 'Mine' });
    expect(codes(await back(tool, file, withTitle('Early'), before))).toEqual(['kept-newer']);
    expect(codes(await back(tool, file, withTitle('Early')))).toEqual(['kept-newer']);
    expect((await back(tool, file, withTitle('Late'))).warnings).toEqual([
      { code: 'overridden', detail: expect.stringContaining('title "Mine"') },
    ]);
    expect((await issue()).title).toBe('Late');
  });

  test('labels that both sides have changed merge', async () => {
    const { issue, change, back, export: exported } = await raised({ labels: ['both', 'old'] });
    const file = await exported();
    await change({ labels: ['both', 'old', 'mine'] });
    await back(tool, file, (markup) => markup.replace('<Labels>old', '<Labels>theirs'));
    expect((await issue()).labels).toEqual(['both', 'mine', 'theirs']);
  });

  test('a file may take back its own change if it has the comment that came with it', async () => {
    const { issue, back, export: exported } = await raised();
    const file = await exported();
    const commented = (markup) => markup.replace('</Topic>', `</Topic>${comment(2, 'Done')}`);
    await back(tool, file, (markup) => withStatus('Closed')(commented(markup)));
    await back(tool, file, commented);
    expect((await issue()).status).toBe('open');
  });

  test('a viewpoint, a link and a stage that were taken away here do not return', async () => {
    const { project, path, issue, back, export: exported } = await raised();
    const api = `/bcf/2.1/projects/${project.id}/topics/${guid(1)}`;
    const put = (body) => service.ok('PUT', api, { body: { title: 'Duct', description: 'First', ...body } });
    await put({ stage: 'Design', reference_links: ['https://example.com/old'] });
    const view = await service.post(`${path}/viewpoints`, { selection: [{ id: 'a' }] });
    const file = await exported();
    await put({ stage: 'Site' });
    await service.delete(`${path}/viewpoints/${view.id}`);
    const link = '<ReferenceLink>https://example.com/new</ReferenceLink>';
    const report = await back(tool, file, (markup) => markup.replace('<Title>', `${link}$&`));
    expect(await service.get(api)).toMatchObject({ stage: 'Site', reference_links: ['https://example.com/new'] });
    expect([codes(report), (await issue()).viewpoints]).toEqual([['kept-newer', 'kept-deleted'], []]);
  });
});

test('the link alone tells a reopening from an old file', async () => {
  const { issue, change, back, export: exported } = await raised();
  const old = await exported();
  await change({ status: 'closed' });
  const recent = await exported();
  await back(resaved, old);
  expect((await issue()).status).toBe('closed');
  await back(resaved, recent, withStatus('Open'));
  expect((await issue()).status).toBe('open');
});

test('a value that no tool was given is a real change, and one that the BCF API gave is not', async () => {
  for (const isRead of [false, true]) {
    const { project, issue, change, back, export: exported } = await raised();
    if (isRead) await service.get(`/bcf/2.1/projects/${project.id}/topics`);
    await change({ status: 'closed' });
    await back(stripped, await exported(), withStatus('Open'));
    expect((await issue()).status).toBe(isRead ? 'closed' : 'open');
  }
});

test('a file that names no export may take back what its author had changed, and a colleague may not', async () => {
  const { one, issue, export: exported } = await bcfProject(service);
  const by = (author, status) =>
    one({ status, modified: soon(), inside: `<ModifiedAuthor>${author}</ModifiedAuthor>` });
  await one();
  await exported();
  await by('joe', 'Closed');
  expect(codes(await by('kim', 'Open'))).toEqual(['kept-newer']);
  await by('joe', 'Open');
  expect((await issue()).status).toBe('open');
});

test('an export by an earlier release counts, though only its time was kept', async () => {
  const { project, issue, change, back, export: exported } = await raised();
  await service.sql('ProjectObject', project.id, 'INSERT INTO bcf_last_export VALUES (1, ?)', soon(0));
  await change({ status: 'closed' });
  await back(stripped, await exported(), withStatus('Open'));
  expect((await issue()).status).toBe('closed');
});

test('a history of more than one page is read to its end', async () => {
  const { path, one, issue, change } = await bcfProject(service);
  const after = comment(2, 'Gone');
  await one({ after });
  for (let n = 0; n < 40; n++) await change({ description: String(n).padEnd(65_000, 'x') });
  await change({ status: 'closed' });
  await service.delete(`${path}/comments/${guid(2)}`);
  expect(codes(await one({ after, modified: soon() }))).toEqual(['kept-newer', 'kept-deleted']);
  expect(await issue()).toMatchObject({ status: 'closed', comments: [] });
});

test('a PUT that sends back what it had read keeps what a colleague has changed since', async () => {
  const { project, change } = await raised();
  const { token } = await service.grant(project, 'ann', 'reviewer');
  const api = `/bcf/3.0/projects/${project.id}/topics/${guid(1)}`;
  const put = async (body) => (await service.ok('PUT', api, { body, token })).json();
  const read = await service.get(api);
  await change({ description: 'Newer' });
  expect(await put({ ...read, topic_status: 'closed' })).toMatchObject({
    description: 'Newer',
    topic_status: 'closed',
  });
  expect(await put(read)).toMatchObject({ description: 'Newer', topic_status: 'open' });
  expect(await put({ ...read, modified_date: undefined })).toMatchObject({ description: 'First' });
});

describe.each([
  ['hours', () => soon(5 * 3_600_000)],
  ['centuries', () => '2462-01-01T00:00:00Z'],
])('a date that is %s ahead', (_, future) => {
  const editedAt = (date) => `<ModifiedDate>${date}</ModifiedDate>`;

  test('shuts out neither later files nor later changes, however often it is sent', async () => {
    const { one, issue, change, export: exported } = await bcfProject(service);
    const inside = '<ModifiedAuthor>joe</ModifiedAuthor>';
    const misdated = { modified: future(), inside, after: comment(2, 'First', editedAt(future())) };
    expect(codes(await one(misdated))).toEqual(['future-date']);
    const { updatedAt, comments } = await issue();
    expect([updatedAt, comments[0].updatedAt].filter((time) => time > soon())).toEqual([]);

    await one({ status: 'Closed', modified: soon(-60_000), inside, after: comment(2, 'Second', editedAt(soon())) });
    await change({ title: 'Mine' });
    await exported();
    await one(misdated);
    expect(await issue()).toMatchObject({ title: 'Mine', status: 'closed', comments: [{ text: 'Second' }] });
  });

  test('brings its changes, but wins against none made here', async () => {
    const { issue, change, back, export: exported } = await raised();
    const file = await exported();
    await change({ title: 'Mine' });
    await back(resaved, file, (markup) => withStatus('Closed')(withTitle('Theirs')(markup)), future());
    expect(await issue()).toMatchObject({ title: 'Mine', status: 'closed' });
  });

  test('does no harm where an earlier release has stored it', async () => {
    const { project, one, send, issue, export: exported } = await bcfProject(service);
    await one({ after: comment(2, 'First') });
    const date = new Date(future()).toISOString();
    for (const update of [
      "UPDATE bcf_topics SET json = json_object('extras', json -> 'extras', 'touchedAt', json ->> 'touchedAt', 'fileDate', ?)",
      "UPDATE issues SET json = json_set(json, '$.updatedAt', ?)",
      "UPDATE comments SET json = json_set(json, '$.createdAt', ?)",
    ])
      await service.sql('ProjectObject', project.id, update, date);
    expect((await service.get(`/bcf/2.1/projects/${project.id}/topics/${guid(1)}`)).modified_date < soon()).toBe(true);
    expect(codes((await send(await exported())).topics[0])).toEqual(['future-date']);

    await one({ status: 'Closed', modified: soon(), after: comment(2, 'Second', editedAt(soon())) });
    await one({ modified: date });
    expect(await issue()).toMatchObject({ status: 'closed', comments: [{ text: 'Second' }] });
    expect((await issue()).updatedAt < soon()).toBe(true);
  });
});

describe('what a file may do', () => {
  const rewritten = (id, text = 'Approved') =>
    comment(9, text, `<ModifiedDate>${soon()}</ModifiedDate><ModifiedAuthor>boss</ModifiedAuthor>`).replace(
      guid(9),
      id,
    );

  async function withMembers() {
    const at = await bcfProject(service);
    const [boss, rae, ann] = await Promise.all(
      ['boss', 'rae', 'ann'].map((user) => service.grant(at.project, user, user === 'boss' ? 'admin' : 'reviewer')),
    );
    await at.one({ after: comment(2, 'Outside') });
    const commentAs = async ({ token }) => (await service.post(`${at.path}/comments`, { text: 'No' }, token)).id;
    const ids = [guid(2), await commentAs(ann), await commentAs(rae)];
    const sendAs = async ({ token }, options) => (await at.send(bcf(topic(1, options)), '', token)).topics[0];
    return { ...at, boss, rae, sendAs, after: ids.map((id) => rewritten(id)).join('') };
  }

  test("a reviewer's file changes only their own comment, and nothing in another member's name", async () => {
    const { path, issue, rae, sendAs, after } = await withMembers();
    const forged = rewritten(guid(3), 'Signed').replace('eve@example.com', 'boss');
    const inside = '<ModifiedAuthor>boss</ModifiedAuthor>';
    const report = await sendAs(rae, { status: 'Closed', modified: soon(), inside, after: after + forged });
    expect(report.warnings).toEqual([{ code: 'forbidden', detail: expect.stringContaining('"Approved"') }]);
    expect(await issue()).toMatchObject({
      updatedBy: 'rae',
      comments: [
        { text: 'Outside' },
        { text: 'Signed', author: 'boss', external: true, updatedBy: 'rae' },
        { text: 'No', author: 'ann' },
        { text: 'Approved', author: 'rae', updatedBy: 'rae' },
      ],
    });
    expect((await service.list(`${path}/history`)).slice(-3)).toMatchObject([
      { kind: 'updated', by: 'rae', imported: true },
      { kind: 'comment-changed', by: 'rae', imported: true },
      { kind: 'commented', by: 'boss', external: true },
    ]);
  });

  test("an admin's file changes any comment, and the report names a member's", async () => {
    const { issue, boss, sendAs, after } = await withMembers();
    expect(codes(await sendAs(boss, { after }))).toEqual(['overridden']);
    expect((await issue()).comments.map(({ text }) => text)).toEqual(['Approved', 'Approved', 'Approved']);
  });

  test('an earlier text does not return under a later date', async () => {
    const { path, issue, boss, sendAs } = await withMembers();
    await service.patch(`${path}/comments/${guid(2)}`, { text: 'Corrected' });
    expect(codes(await sendAs(boss, { after: rewritten(guid(2), 'Outside') }))).toEqual(['kept-newer']);
    expect((await issue()).comments[0].text).toBe('Corrected');
  });

  test('the BCF API takes no author or date from its caller', async () => {
    const { project, rae } = await withMembers();
    const comments = `/bcf/3.0/projects/${project.id}/topics/${guid(1)}/comments`;
    const body = { comment: 'Approved', author: 'boss', modified_author: 'boss', date: '2462-01-01T00:00:00Z' };
    expect((await service.send('PUT', `${comments}/${guid(2)}`, { body, token: rae.token })).status).toBe(403);
    const added = await service.post(comments, body, rae.token);
    expect([added.author, added.modified_author, added.date < soon()]).toEqual(['rae', undefined, true]);
  });
});

describe('a topic that fits only in part', () => {
  test("names the viewpoint that is past the issue's limit", async () => {
    const { project, one } = await bcfProject(service);
    await one();
    const filler = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 24)
      INSERT INTO viewpoints (issue, id, json) SELECT ?, i, hex(zeroblob(524288)) FROM n`;
    await service.sql('ProjectObject', project.id, filler, guid(1));
    expect(await one({ view: camera() })).toMatchObject({
      viewpointsAdded: 0,
      warnings: [{ code: 'too-large', detail: expect.stringMatching(/left out.*24 MiB/) }],
    });
  });

  test('is reported as it was written when the project is full, and is finished by a repeat', async () => {
    const { project, send, one, issue } = await bcfProject(service);
    const long = (from, count) =>
      Array.from({ length: count }, (_, n) => comment(from + n, 'x'.repeat(65_000))).join('');
    await one();
    const reports = [];
    for (let n = 2; n < 10; n++) reports.push((await send(bcf(topic(n, { after: long(n * 1000, 100) })))).topics[0]);
    const { comments } = await service.get(`${project.path}/issues/${guid(9)}`);
    expect(comments.length).toBeGreaterThan(0);
    expect(reports.at(-1)).toMatchObject({
      outcome: 'added',
      commentsAdded: comments.length,
      warnings: [{ code: 'document-full', detail: expect.stringContaining(`${100 - comments.length - 3} more`) }],
    });

    const description = 'y'.repeat(65_500);
    const newer = { modified: soon(), inside: `<Description>${description}</Description>` };
    expect(await one(newer)).toMatchObject({ changed: [], warnings: [{ code: 'document-full' }] });
    await service.delete(`${project.path}/issues/${guid(9)}`);
    await one(newer);
    expect((await issue()).description).toBe(description);
  });
});
