import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build as bundle, type Metafile } from 'esbuild';
import { build, type InlineConfig, type Plugin } from 'vite';
import { bundledFiles, collectBundledFiles } from './bundled-packages.ts';
import { writeNotices } from './notices.ts';

const OUTPUT = 'dist/app';

/** The build and `npm run dev` share these settings. */
export const VITE_SETTINGS = {
  root: 'app',
  configFile: false,
  logLevel: 'warn',
  worker: { format: 'es' },
} satisfies InlineConfig;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  // web-ifc is WebAssembly. The keyword allows no eval of JavaScript.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const HEADERS = `/*
  Content-Security-Policy: ${CONTENT_SECURITY_POLICY.join('; ')}
  X-Content-Type-Options: nosniff
  Referrer-Policy: no-referrer
  Cross-Origin-Opener-Policy: same-origin
/assets/*
  Cache-Control: public, max-age=31536000, immutable
`;

/** The service worker keeps what index.html names; the 3D view's files join them when it is first opened. */
async function buildServiceWorker(): Promise<Metafile> {
  const page = readFileSync(`${OUTPUT}/index.html`, 'utf8');
  const files = ['/', ...Array.from(page.matchAll(/"(\/assets\/[^"]+)"/g), ([, path]) => path)];
  const version = createHash('sha256').update(page).update(HEADERS).digest('hex').slice(0, 16);
  const { metafile } = await bundle({
    entryPoints: ['app/offline/service-worker.ts'],
    outdir: OUTPUT,
    bundle: true,
    minify: true,
    define: { SHELL: JSON.stringify({ version, files }) },
    metafile: true,
  });
  return metafile;
}

export async function buildApp(): Promise<void> {
  // Vite follows NODE_ENV, and a test run must not get React's development build.
  process.env.NODE_ENV = 'production';
  const files: string[] = [];
  const plugins = (): Plugin[] => [collectBundledFiles(VITE_SETTINGS.root, files)];
  await build({
    ...VITE_SETTINGS,
    plugins: plugins(),
    worker: { ...VITE_SETTINGS.worker, plugins },
    build: {
      outDir: `../${OUTPUT}`,
      emptyOutDir: true,
      // The policy allows no data: addresses.
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      chunkSizeWarningLimit: 1000,
      // React's "use client" means nothing without a server that renders.
      rolldownOptions: { checks: { moduleLevelDirective: false } },
    },
  });
  files.push(...bundledFiles(await buildServiceWorker()));
  writeNotices(OUTPUT, "Storeyboard's review page", files);
  writeFileSync(`${OUTPUT}/_headers`, HEADERS);
}
