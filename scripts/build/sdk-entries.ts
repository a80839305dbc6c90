import { join } from 'node:path';

/** Maps each bundle of the SDK to its source file. */
export const SDK_ENTRIES = {
  index: 'sdk/src/index.ts',
  react: 'sdk/src/react/index.ts',
  webhooks: 'sdk/src/webhooks/index.ts',
};

/** These aliases make Vite read the SDK's source instead of its build, so that a change needs no build. */
export const SDK_SOURCE_ALIASES = Object.entries(SDK_ENTRIES).map(([name, path]) => ({
  find: new RegExp(`^@storeyboard/sdk${name === 'index' ? '' : `/${name}`}$`),
  replacement: join(import.meta.dirname, '../..', path),
}));
