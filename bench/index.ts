// Run this as `npm run bench [-- NAME... --file PATH]`. Each NAME.bench.ts beside this file exports one benchmark as
// its default.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Benchmark } from './support/benchmark.ts';
import { removeInputs } from './support/inputs.ts';

const SUFFIX = '.bench.ts';

const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const { values, positionals } = parseArgs({ allowPositionals: true, options: { file: { type: 'string' } } });
const unknown = positionals.filter((name) => !known.includes(name));
if (unknown.length) {
  console.error(`There is no benchmark ${unknown.join(' or ')}. Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`);
try {
  for (const name of positionals.length ? positionals : known) {
    const benchmark = (await import(`./${name}${SUFFIX}`)).default as Benchmark;
    console.log(`\n${name}`);
    await benchmark({ file: values.file, report: (what, figure) => console.log(`  ${what.padEnd(72)} ${figure}`) });
  }
} finally {
  removeInputs();
}
