// Lists the tests that were skipped in Vitest's JSON reports. usage: node scripts/list-skipped-tests.ts REPORT...
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';

interface VitestReport {
  testResults: { name: string; assertionResults: { fullName: string; status: string }[] }[];
}

for (const path of process.argv.slice(2)) {
  const report: VitestReport = JSON.parse(readFileSync(path, 'utf8'));
  for (const { name, assertionResults } of report.testResults)
    for (const { fullName, status } of assertionResults)
      if (status !== 'passed' && status !== 'failed') console.log(`  ${relative('.', name)}: ${fullName}`);
}
