import { SourceMap } from 'node:module';
import { basename, dirname, relative, resolve } from 'node:path';
import type { OutputFile } from 'esbuild';

const POSITION = /(?:file:\/\/[^\s()]*\/)?([\w.-]+\.js):(\d+):(\d+)/g;
/** The Worker logs JSON, in which a stack trace's line breaks are escaped. */
const ESCAPED_FRAME_BREAK = /\\n(?= +at )/g;

/**
 * workerd applies no source maps. The returned function rewrites the positions in a log line from the bundle's modules
 * to their source files, and gives each frame a line of its own.
 */
export function stackTraceMapper(bundle: OutputFile[]): (text: string) => string {
  const files = new Map(bundle.map((file) => [basename(file.path), file]));
  const parsed = new Map<OutputFile, SourceMap>();

  function toSource(position: string, module: string, line: string, column: string): string {
    const file = files.get(`${module}.map`);
    if (!file) return position;
    const map = parsed.get(file) ?? new SourceMap(JSON.parse(file.text));
    parsed.set(file, map);
    const origin = map.findOrigin(Number(line), Number(column));
    if (!('fileName' in origin)) return position;
    return `${relative('.', resolve(dirname(file.path), origin.fileName))}:${origin.lineNumber}:${origin.columnNumber}`;
  }

  return (text) => text.replace(POSITION, toSource).replace(ESCAPED_FRAME_BREAK, '\n');
}
