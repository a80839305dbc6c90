import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { generatedHeader } from './bundled-packages.ts';

const FOLDER = 'geometry/plans/generated';

function textBetween(text: string, start: string, end: string): string {
  const [from, to] = [text.indexOf(start), text.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`web-ifc's bundle has changed: it has no part from ${start} to ${end}`);
  return text.slice(from, to);
}

/**
 * Takes the loader of web-ifc's WebAssembly out of its bundle. The other 6 MB are classes for every entity, which
 * meshing does not use and which would cost an isolate their memory and a long pause on first use.
 */
export function buildMesher(): void {
  const bundle = readFileSync(new URL('web-ifc-api.js', import.meta.resolve('web-ifc/web-ifc.wasm')), 'utf8');
  const loader = [
    generatedHeader('web-ifc', 'scripts/build/mesher.ts'),
    '/*! The loader of web-ifc, https://github.com/ThatOpen/engine_web-ifc, under the Mozilla Public License 2.0 */',
    '// It refuses to start outside a browser, so it is shown the globals of one.',
    'const process = undefined, navigator = undefined;',
    'const globalThis = { WorkerGlobalScope: true, WebAssembly, Int32Array, Float64Array, TextDecoder };',
    textBetween(bundle, 'var __getOwnPropNames', '// dist/geokernel/geokernel.js'),
    textBetween(bundle, '// dist/web-ifc.js', '// dist/ifc-schema.ts'),
    'export default require_web_ifc();',
  ];
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/web-ifc.js`, loader.join('\n'));
}
