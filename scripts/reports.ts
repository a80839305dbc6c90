// Writes the reports of the public interface or, with --check, fails if the committed ones are out of date.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openApiReport } from './reports/openapi.ts';
import { sdkReport } from './reports/sdk.ts';
import { scratchFolder } from './scratch.ts';

const OUT_OF_DATE = `
The public interface differs from reports/. A line that goes may break a user's program: see docs/developers/compatibility.md.
If the change is meant, run \`npm run reports\` and commit the result.`;

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
const reports = { 'openapi.json': await openApiReport(), 'sdk.txt': await sdkReport('sdk') };

const folder = check ? scratchFolder('reports') : 'reports';
mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries(reports)) writeFileSync(join(folder, name), text);

const compare = ['--no-pager', 'diff', '--no-index', '--ignore-cr-at-eol', '--exit-code', 'reports', folder];
if (!check) console.log('Wrote reports/.');
else if (spawnSync('git', compare, { stdio: 'inherit' }).status === 0) console.log('reports/ is up to date.');
else {
  console.error(OUT_OF_DATE);
  process.exitCode = 1;
}
