/** A unit test starts no service, browser or other program. Outside these folders, its file's name says so. */
export const UNIT_TESTS = ['test/{core,formats,geometry,connectors}/**/*.test.ts', 'test/**/*.unit.test.ts'];
export const WORKERD_TESTS = 'test/**/*.workerd.test.ts';
export const BROWSER_TESTS = ['test/app/**/!(*.unit).test.ts', 'test/**/*.browser.test.ts'];

/** These are generous, because a timeout only bounds a hang. The benchmarks measure speed. */
export const TIMEOUTS = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 30_000, interval: 25 } },
};

/** Every run of tests in Node shares these settings. */
export const NODE_SETTINGS = {
  ...TIMEOUTS,
  exclude: [WORKERD_TESTS, ...BROWSER_TESTS],
  setupFiles: ['scripts/vitest/unit-guard.ts'],
};
