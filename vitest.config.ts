import { cloudflareTest } from '@cloudflare/vitest-plugin';
import { defineConfig } from 'vitest/config';
import { BROWSER_TESTS, NODE_SETTINGS, TIMEOUTS, WORKERD_TESTS } from './scripts/vitest/settings.ts';

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: 'node', include: ['test/**/*.test.ts'], ...NODE_SETTINGS } },
      {
        plugins: [
          cloudflareTest({
            main: 'test/support/scratch-worker.ts',
            miniflare: {
              compatibilityDate: '2026-12-01',
              r2Buckets: ['FILES'],
              durableObjects: { SCRATCH: { className: 'ScratchObject', useSQLite: true } },
            },
          }),
        ],
        test: { name: 'workerd', include: [WORKERD_TESTS], ...TIMEOUTS },
      },
      { test: { name: 'browser', include: BROWSER_TESTS, fileParallelism: false, ...TIMEOUTS } },
    ],
  },
});
