import { defineConfig } from 'vitest/config';
import { SDK_SOURCE_ALIASES } from '../build/sdk-entries.ts';
import { NODE_SETTINGS, UNIT_TESTS } from './settings.ts';

/** V8's coverage sees only what runs in the tests' own processes, so other folders would wrongly show as untested. */
const MEASURED_FOLDERS = ['core', 'formats', 'geometry', 'sdk/src'];

const SCOPE = `
Measured: ${MEASURED_FOLDERS.join(', ')}, as the unit tests and the SDK's tests run them in Node.
Not measured: the Worker, its objects and connectors, which run in workerd; the page; the command and the scripts.
A line that is tested only through the service or the page counts as uncovered, so the figures are lower bounds.
Open coverage/index.html to see each line.`;

export default defineConfig({
  resolve: { alias: SDK_SOURCE_ALIASES },
  test: {
    ...NODE_SETTINGS,
    include: [...UNIT_TESTS, 'test/sdk/**/*.test.ts'],
    // Counting makes tight loops several times slower.
    testTimeout: 5 * NODE_SETTINGS.testTimeout,
    maxWorkers: 2,
    reporters: ['default', { onTestRunEnd: () => console.log(SCOPE) }],
    coverage: {
      enabled: true,
      provider: 'v8',
      reportOnFailure: true,
      include: MEASURED_FOLDERS.map((folder) => `${folder}/**/*.ts`),
      exclude: ['**/generated/**', '**/*.d.ts'],
      reporter: ['text-summary', 'html', 'json-summary'],
    },
  },
});
