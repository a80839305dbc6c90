import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { bcf, camera, comment, components, guid, resaved, topic, unzip, zip } from '../../support/bcf.ts';
import { bcfProject } from '../../support/bcf-project.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';

const service = useService();

const year = (n) => `${n}-01-01T00:00:00Z`;
const later = (markup) => markup.replace(/(<ModifiedDate>)\d+/, '$12099');

describe('merging', () => {
  test('a newer file updates, an older or repeated one does not', async () => {
    const { one, issue } = await bcfProject(service);
    const [old, recent] = [
      { inside: '<Priority>High</Priority>' },
      { title: 'New', status: 'CLOSED', modified: year(2021), after: comment(2, 'Done') },
    ];
    expect(await one(old)).toMatchObject({ outcome: 'added' });
    expect(await one(recent)).toMatchObject({
      outcome: 'updated',
      changed: ['title', 'status', 'priority'],
      commentsAdded: 1,
    });
    expect(await one(recent)).toMatchObject({ outcome: 'unchanged', warnings: [] });
    expect(await one({ ...old, after: comment(3, 'Late') })).toMatchObject({
      changed: [],
      commentsAdded: 1,
      warnings: [{ code: 'kept-newer' }],
    });
    expect(await issue()).toMatchObject({
      title: 'New',
      status: 'closed',
      priority: null,
      updatedAt: '2021-01-01T00:00:00.000Z',
    });
    expect(await one({ title: 'New', modified: year(2022) })).toMatchObject({ changed: ['status'] });
  });

  test.each([2021, 2099])('a file of %i changes only the fields that nobody changed here', async (date) => {
    const { one, issue, change } = await bcfProject(service);
    await one();
    await change({ status: 'resolved' });
    await one({ title: 'New', modified: year(date) });
    expect(await issue()).toMatchObject({ title: 'New', status: 'resolved' });
  });

  test('work done here since an export stands, though the file that comes back is later', async () => {
    const { one, issue, change, send, export: exported } = await bcfProject(service);
    await one();
    const file = await exported();
    await change({ title: 'Mine' });
    await send(resaved(file, (markup) => later(markup).replace('"Open"', '"Closed"')));
    expect(await issue()).toMatchObject({ title: 'Mine', status: 'closed' });
  });

  test('a stale value is known though another tool has written it its own way', async () => {
    const { one, issue, change, send, project } = await bcfProject(service);
    await one();
    await change({ labels: ['b', 'a'], due: '2027-03-31' });
    const file = await service.download(`${project.path}/bcf?version=3.0`);
    const mine = { labels: ['c'], due: '2027-04-30', type: 'Clash' };
    await change(mine);
    await send(resaved(file, (markup) => later(markup).replace(/(<Label>b.*)(\s+)(<Label>a.*)/, '$3$2$1')));
    expect(await issue()).toMatchObject(mine);
  });

  test('a colleague may reopen what was exported as closed', async () => {
    const { one, issue, change, send, export: exported } = await bcfProject(service);
    await one();
    await change({ status: 'closed' });
    await issue();
    await send(resaved(await exported(), (markup) => later(markup).replace('"closed"', '"Open"')));
    expect((await issue()).status).toBe('open');
  });

  test("two colleagues' changes to one export both hold, in whatever order they arrive", async () => {
    const { one, issue, send, export: exported } = await bcfProject(service);
    await one();
    const files = unzip(await exported());
    const name = `${guid(1)}/markup.bcf`;
    const edited = (edit) => zip({ ...files, [name]: edit(String(files[name])) });
    await send(edited((markup) => later(markup).replace('Topic 1', 'Renamed')));
    await send(edited((markup) => markup.replace('"Open"', '"Closed"')));
    expect(await issue()).toMatchObject({ title: 'Renamed', status: 'closed' });
  });

  test('what was deleted here stays deleted, unless an issue is asked back', async () => {
    const { one, issue, path, send } = await bcfProject(service);
    const options = { view: camera(), after: comment(2, 'Gone') };
    await one(options);
    await service.delete(`${path}/comments/${guid(2)}`);
    await service.delete(`${path}/viewpoints/${guid(500_001)}`);
    expect(await one(options)).toMatchObject({ outcome: 'unchanged' });
    await service.delete(path);
    expect(await one(options)).toMatchObject({ outcome: 'skipped', warnings: [{ code: 'deleted' }] });
    expect(await send(bcf(topic(1, options)), '?restore=true')).toMatchObject({ added: 1 });
    expect(await issue()).toMatchObject({ comments: [{ text: 'Gone' }], viewpointCount: 1 });
    await service.download(`${path}/viewpoints/${guid(500_001)}/snapshot`);
  });

  test("topics that share a comment's GUID each keep the comment, once", async () => {
    const { send } = await bcfProject(service);
    const file = bcf({ ...topic(1, { after: comment(9, 'Copied') }), ...topic(2, { after: comment(9, 'Copied') }) });
    expect((await send(file)).topics).toMatchObject([{ commentsAdded: 1 }, { commentsAdded: 1 }]);
    expect((await send(file)).unchanged).toBe(2);
  });

  test('two imports of one file at once add it once', async () => {
    const { send, issue } = await bcfProject(service);
    const file = bcf(topic(1, { view: camera(), after: comment(2, 'Once') }));
    const reports = await Promise.all([send(file), send(file)]);
    expect(reports.map(({ added }) => added).sort()).toEqual([0, 1]);
    expect(await issue()).toMatchObject({ number: 1, comments: [{ text: 'Once' }], viewpointCount: 1 });
  });
});

describe('bad input', () => {
  test('one bad topic or image does not cost the rest', async () => {
    const { send } = await bcfProject(service);
    const report = await send(
      bcf({
        'broken/markup.bcf': '<Markup><Topic>',
        ...topic(1, { view: camera() }),
        [`${guid(1)}/snapshot.png`]: 'BM not a PNG',
      }),
    );
    expect(report).toMatchObject({ added: 1, skipped: 1 });
    expect(report.topics).toMatchObject([
      {
        id: null,
        title: 'broken',
        warnings: [{ detail: expect.stringContaining('Missing end tag for element Topic') }],
      },
      { viewpointsAdded: 1, warnings: [{ detail: expect.stringContaining('neither a PNG nor a JPEG') }] },
    ]);
  });

  test.each([
    ['nothing', '', 'not-bcf'],
    ['a markup on its own', '<Markup/>', 'not-bcf'],
    ['another archive', zip({ 'a.txt': 'a' }), 'not-bcf'],
    ['half a file', bcf(topic(1)).subarray(0, 200), 'damaged-archive'],
  ])('%s is refused', async (_, body, code) =>
    expect(await (await bcfProject(service)).refusal(body)).toMatchObject({ status: 422, code }),
  );

  test('a viewpoint too large for its row keeps its camera and what else fits', async () => {
    const { one, issue } = await bcfProject(service);
    const list = components('0'.repeat(22))
      .replace('/>', `><OriginatingSystem>${'x'.repeat(2000)}</OriginatingSystem></Component>`)
      .repeat(1000);
    const report = await one({ view: `<Components><Selection>${list}</Selection></Components>${camera()}` });
    expect(report.warnings.map(({ code }) => code)).toContain('too-large');
    expect((await issue()).viewpoints).toMatchObject([{ camera: { fieldOfView: 50 }, selection: { length: 1000 } }]);
  });
});

describe('limits', () => {
  /** Makes a file whose directory gives its entries this size in all. */
  function claiming(total) {
    const bytes = Buffer.from(zip({ ...topic(1), 'padding.bin': 'x' }));
    const markup = Object.values(topic(1))[0].length;
    bytes.writeUInt32LE(total - markup, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  }

  test('100 MB holds for the unpacked size', async () => {
    const { send, refusal, project } = await bcfProject(service);
    expect(await refusal(claiming(100_000_001))).toMatchObject({
      status: 413,
      detail: expect.stringContaining('100 MB'),
    });
    expect(await service.list(`${project.path}/issues`)).toEqual([]);
    expect(await send(claiming(100_000_000))).toMatchObject({ added: 1 });
  });

  test('a file that unpacks to more than it claims is left out', async () => {
    const bytes = Buffer.from(zip(topic(1, { title: 'x'.repeat(1_000_000) })));
    bytes.writeUInt32LE(100, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect((await (await bcfProject(service)).send(bytes)).topics).toMatchObject([
      { outcome: 'skipped', warnings: [{ detail: expect.stringContaining('unpacks to more') }] },
    ]);
  });

  test('a large file waits in R2 and is gone afterwards, and its many topics go out again', async () => {
    const { send, project, export: exported } = await bcfProject(service);
    const drawing = randomBytes(5_000_000);
    const inside = '<DocumentReference><ReferencedDocument>../drawing.pdf</ReferencedDocument></DocumentReference>';
    const topics = Array.from({ length: 520 }, (_, n) => topic(n + 1, { inside }));
    expect(await send(bcf(Object.assign({ 'drawing.pdf': drawing }, ...topics), '2.1', { level: 0 }))).toMatchObject({
      added: 520,
    });
    expect(await service.storedFiles(`v1/projects/${project.id}/`)).toEqual([
      expect.stringContaining('/bcf/documents/'),
    ]);
    const files = Object.entries(unzip(await exported()));
    expect(files.filter(([name]) => name.endsWith('markup.bcf'))).toHaveLength(520);
    expect(files.filter(([name]) => name.endsWith('drawing.pdf')).map(([, file]) => file.equals(drawing))).toEqual([
      true,
    ]);
    expect((await service.get(`/bcf/2.1/projects/${project.id}/topics`)).map(({ guid }) => guid)).toEqual(
      topics.map((_, n) => guid(n + 1)),
    );
  });

  test('a stream of unknown length is taken, and leaves nothing behind when it is refused', async () => {
    const project = await service.project();
    const { bcf: files } = (await member(service, { project }, 'ann', 'reviewer')).project;
    expect(await files.import(new Blob([bcf(topic(1))]).stream())).toMatchObject({ added: 1 });
    await expect(files.import(new Blob(['not a zip']).stream())).rejects.toMatchObject({ code: 'not-bcf' });
    expect(await service.storedFiles(`v1/projects/${project.id}/`)).toEqual([]);
  });

  test('a file that would pass 20,000 issues changes nothing', async () => {
    const { send, one, refusal, project } = await bcfProject(service);
    await one();
    const filler = `WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 19999) INSERT INTO issues (number, id, json) SELECT i, i, '{}' FROM n`;
    await service.sql('ProjectObject', project.id, filler);
    expect(await refusal(bcf({ ...topic(2), ...topic(3) }))).toMatchObject({ status: 413, code: 'too-many-issues' });
    expect(await send(bcf({ ...topic(1), ...topic(3) }))).toMatchObject({ added: 1, unchanged: 1 });
  });
});
