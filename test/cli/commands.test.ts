import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN_TOKEN } from '../support/api.ts';
import { scratchFolder, storeyboard } from '../support/command.ts';
import { useService } from '../support/service.ts';
import { smallHouse } from '../support/small-house.ts';

const SAMPLE = resolve('dist/sample/library.ifc');
const service = useService();

const run = (args, { token = ADMIN_TOKEN, env = {}, ...options } = {}) =>
  storeyboard(args, { ...options, env: { STOREYBOARD_URL: service.url, STOREYBOARD_TOKEN: token, ...env } });

/** The sample in a project of its own, and the command as an admin of it, who need name neither. */
async function aModel() {
  const model = await service.model(readFileSync(SAMPLE));
  const { token } = await service.grant(model.project, 'ana', 'admin');
  const cwd = scratchFolder();
  const [building] = await service.list(`${model.path}/objects?class=IfcBuilding`);
  return { ...model, cwd, building, run: (args, options?) => run(args, { token, cwd, ...options }) };
}

const sprinklerIds = `<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>Fire</title></info><specifications>
  <specification name="Sprinklers" ifcVersion="IFC4">
    <applicability maxOccurs="unbounded"><entity><name><simpleValue>IFCBUILDING</simpleValue></name></entity></applicability>
    <requirements><property dataType="IFCBOOLEAN">
      <propertySet><simpleValue>Pset_BuildingCommon</simpleValue></propertySet>
      <baseName><simpleValue>SprinklerProtection</simpleValue></baseName>
      <value><simpleValue>true</simpleValue></value>
    </property></requirements>
  </specification></specifications></ids>`;

test('upload makes the project and the model once, then adds revisions', async () => {
  const first = await run(['upload', SAMPLE, '--project', 'Mill Lane']);
  expect(first).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('library.ifc (IFC4) is ready as revision 1'),
  });
  expect(first.stderr).toMatch(/project "Mill Lane".*model "library".*Uploading \[#+\] 100%.*Reading +\[#+\] 100%/s);

  const second = await run(['upload', '-', '-p', 'mill lane', '-m', 'library', '--json'], {
    input: readFileSync(SAMPLE),
  });
  expect(second).toMatchObject({ code: 0, stderr: '', json: { revision: { number: 2, status: 'ready' } } });
  expect(first.stdout).toContain(second.json.page);
});

test('a wrong upload is pointed out with the command that goes back, and a revision can be deleted', async () => {
  const { path, project, id, cwd, building, run } = await aModel();
  await service.post(`${path}/edits`, { edits: [{ object: building.id, set: 'Own', name: 'Note', value: 'kept' }] });
  await service.post(`${project.path}/issues`, { title: 'Roof', pin: { model: id, object: building.id } });
  writeFileSync(join(cwd, 'other.ifc'), smallHouse());

  const wrong = await run(['upload', 'other.ifc', '-m', id]);
  expect(wrong).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1 orphaned\.\nWithout a place in this file: 1 pin/),
  });
  const [, goBack] = /Warning: this file has 0 of the \d+ objects of revision 1.*\n +storeyboard (.*)/.exec(
    wrong.stderr,
  );
  expect((await run(goBack.split(' '))).stdout).toMatch(/ready as revision 3\.\nEdits: 0 applied, 1 pending/);

  expect(await run(['revisions', 'delete', '3', '--json'])).toMatchObject({
    code: 2,
    json: { error: { code: 'current-revision' } },
  });
  expect((await run(['revisions', 'delete', '2'])).stdout).toContain('Deleted revision 2 (other.ifc)');
  expect(await run(['revisions', 'restore', '2', '--json'])).toMatchObject({
    code: 2,
    json: { error: { code: 'not-found' } },
  });
  expect((await run(['revisions', 'list'])).stdout).toMatch(
    /^ +3 +current .*restored from revision 1\n +1 +ready [^\n]*\n$/,
  );
});

test('what goes wrong is named, with exit code 2', async () => {
  const { project, cwd, run: asAna } = await aModel();
  await service.emptyModel(project);
  writeFileSync(join(cwd, 'cut.ifc'), readFileSync(SAMPLE).subarray(0, 5000));
  const { token: viewer } = await service.grant(project, 'ben', 'viewer');
  for (const [args, code, options] of [
    [['upload', 'cut.ifc'], 'truncated-file'],
    [['upload', 'none.ifc'], 'file'],
    [['upload', '.'], 'file'],
    [['upload', SAMPLE, '-p', 'Another'], 'not-found'],
    [['upload', SAMPLE, '-m', crypto.randomUUID()], 'not-found'],
    [['upload', SAMPLE], 'forbidden', { token: viewer }],
    [['export', 'ifc', '-m', 'Architecture'], 'ambiguous'],
    [['export', 'archive'], 'unauthorized', { token: 'wrong' }],
    [['export', 'archive'], 'no-token', { token: '' }],
    [['export', 'archive', '-o', 'none/a.zip'], 'file'],
    [['export', 'pdf'], 'usage'],
    [['check', '-m', 'cut'], 'no-revision'],
  ]) {
    const result = await asAna([...args, '--json'], options);
    expect(result, args.join(' ')).toMatchObject({ code: 2, json: { error: { code } } });
    expect(result.stderr).toMatch(/^error: /m);
    expect(result.stderr).not.toMatch(/^\s+at /m);
  }
});

test('export writes each kind, and overwrites only a file that was named', async () => {
  const { project, cwd, run } = await aModel();
  await service.post(`${project.path}/issues`, { title: 'Door' });
  const { json } = await run(['export', 'ifc', '--json']);
  expect(readFileSync(json.file).equals(readFileSync(SAMPLE))).toBe(true);
  expect(await run(['export', 'ifc'])).toMatchObject({ code: 2, stderr: expect.stringContaining('exists already') });

  await run(['export', 'bcf', '--bcf-version', '3.0', '-o', json.file]);
  expect(strFromU8(unzipSync(readFileSync(json.file))['bcf.version'])).toContain('3.0');
  expect((await run(['import', 'bcf', json.file])).stdout).toContain('0 added, 0 updated, 1 unchanged');
  await run(['export', 'sheet', '-o', 'rooms.xlsx']);
  expect(unzipSync(readFileSync(join(cwd, 'rooms.xlsx')))).toHaveProperty(['xl/workbook.xml']);
  expect(readdirSync(cwd)).toHaveLength(2);
});

test('a sheet goes out and back through pipes, and an archive brings the edit to a new project', async () => {
  const { path, cwd, run: asAna } = await aModel();
  const { stdout } = await asAna([
    'export',
    'sheet',
    '--class',
    'IfcBuilding',
    '--sets',
    'Pset_BuildingCommon',
    '-o',
    '-',
  ]);
  const input = stdout.replace('Public library', 'Museum');
  expect((await asAna(['import', 'sheet', '-', '--dry-run'], { input })).stdout).toContain(
    '"Public library" -> "Museum"',
  );
  expect(await service.list(`${path}/edits`)).toEqual([]);
  const bad = await asAna(['import', 'sheet', '-'], { input: input.replace(/false/i, 'perhaps') });
  expect(bad.stderr).toContain('  row 2, Pset_BuildingCommon.SprinklerProtection');
  expect((await asAna(['import', 'sheet', '-'], { input })).stdout).toContain('Stored 1 edit,');

  await asAna(['export', 'archive', '-o', 'backup.zip']);
  const { json } = await run(['import', 'archive', 'backup.zip', '--json'], { cwd });
  expect(path).not.toContain(json.project);
  expect((await run(['export', 'ifc', '-p', json.project, '-o', '-'])).stdout).toContain("IFCLABEL('Museum')");
});

test('a sheet settles a conflict only with --settle-conflicts', async () => {
  const { path, building, run } = await aModel();
  for (const value of ['oak', 'ash'])
    await service.post(`${path}/edits`, {
      edits: [{ object: building.id, set: 'Own', name: 'Wood', value, replaces: [] }],
    });
  const input = `GlobalId,Own.Wood\n${building.id},elm`;
  expect((await run(['import', 'sheet', '-', '--dry-run'], { input })).stdout).toContain('1 edit, 1 in conflict');
  expect((await run(['import', 'sheet', '-', '--settle-conflicts'], { input })).stdout).toContain(
    'Settled 1 conflict.',
  );
  expect((await service.list(`${path}/edits`)).map(({ value }) => value)).toEqual(['elm']);
});

test('a download that breaks off leaves the earlier file as it was', async () => {
  const server = createServer(({ url }, reply) => {
    if (!url.endsWith('/archive')) return reply.end('{"items":[{"id":"p","name":"P"}],"next":null}');
    reply.writeHead(200, { 'content-length': 100 }).write('PK', () => reply.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'backup.zip'), 'yesterday');
  const url = `http://127.0.0.1:${server.address().port}`;
  const { json } = await run(['export', 'archive', '-o', 'backup.zip', '--url', url, '--json'], { cwd });
  expect(json.error.code).toBe('interrupted');
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual(['yesterday']);
});

test('check fails on a specification or a finding, with pending edits applied', async () => {
  const { path, cwd, building, run } = await aModel();
  writeFileSync(join(cwd, 'fire.ids'), sprinklerIds);
  const set = (name, value) =>
    service.post(`${path}/edits`, { edits: [{ object: building.id, set: 'Pset_BuildingCommon', name, value }] });
  expect(await run(['check'])).toMatchObject({ code: 0, stdout: 'Passed: 0 findings.\n' });
  const unmet = await run(['check', '--ids', 'fire.ids']);
  expect(unmet).toMatchObject({ code: 1, stdout: expect.stringContaining(`IfcBuilding ${building.id} "Library"`) });
  await set('SprinklerProtection', true);
  expect(await run(['check', '--ids', 'fire.ids', '--no-findings'])).toMatchObject({ code: 0 });

  const [storey] = await service.list(`${path}/objects?class=IfcBuildingStorey`);
  const edit = (name, value) => ({ object: storey.id, set: 'Pset_BuildingStoreyCommon', name, value });
  await service.post(`${path}/edits`, {
    edits: [edit('SprinklerProtectionAutomatic', true), edit('SprinklerProtection', false)],
  });
  const code = 'sprinkler-automatic-without-protection';
  expect(await run(['check', '--json'])).toMatchObject({ code: 1, json: { status: 'fail', findings: [{ code }] } });
  expect(await run(['check', '--ignore', `no-container, ${code}`])).toMatchObject({ code: 0 });
});

test('check of a file needs no service, leaves nothing behind, and keeps names from steering the terminal', async () => {
  const [cwd, temporary] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(cwd, 'fire.ids'), sprinklerIds);
  writeFileSync(join(cwd, 'a b.ifc'), readFileSync(SAMPLE, 'utf8').replace("'Library'", "'Lib\\X\\1B[2Jrary'"));
  const result = await storeyboard(['check', 'a b.ifc', '--ids', 'fire.ids'], { cwd, env: { TMPDIR: temporary } });
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('"Lib [2Jrary"') });
  expect(result.stdout).toContain('Failed: 0 findings, 0 of 1 specification met.');
  expect(readdirSync(temporary).filter((name) => name.startsWith('storeyboard'))).toEqual([]);
  expect(existsSync(join(cwd, '.storeyboard'))).toBe(false);
});

test('help succeeds and names every command', async () => {
  const { code, stdout } = await storeyboard(['--help']);
  expect(code).toBe(0);
  for (const name of ['serve', 'upload', 'revisions', 'export', 'import', 'check', '--json'])
    expect(stdout).toContain(`  ${name} `);
});
