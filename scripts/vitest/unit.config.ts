import { defineConfig } from 'vitest/config';
import { SDK_SOURCE_ALIASES } from '../build/sdk-entries.ts';
import { NODE_SETTINGS, UNIT_TESTS } from './settings.ts';

// `npm run test:unit` runs this part of the project `node`, which needs no bundle.
export default defineConfig({
  resolve: { alias: SDK_SOURCE_ALIASES },
  test: {
    ...NODE_SETTINGS,
    name: 'unit',
    include: UNIT_TESTS,
    watch: false,
    maxWorkers: '100%',
    // The files share their processes, so that the standard's tables load once. `npm test` keeps them apart.
    isolate: false,
  },
});
