import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A link is a name that a file imports or re-exports. `original` is `*` for all of that file's exports. */
interface ModuleLink {
  name: string;
  original: string;
  /** The file is undefined if the name comes from another package. */
  file: string | undefined;
  exported: boolean;
}

export interface Declaration {
  name: string;
  text: string;
  exported: boolean;
}

export interface DeclarationFile {
  links: ModuleLink[];
  declarations: Declaration[];
}

const DECLARATION = /^(export )?(?:declare )?(?:abstract )?(?:type|interface|class|const|function) ([\w$]+)/;
const LINKS = /^(import|export) (?:type )?(\{[^}]*\}|\*(?: as \w+)?|\w+)(?: from ['"](.+)['"])?;$/;

function linksIn([, verb, clause = '', from]: RegExpMatchArray, path: string): ModuleLink[] {
  const relative = from?.startsWith('.') ? join(dirname(path), from.replace(/\.[jt]sx?$/, '.d.ts')) : undefined;
  const names = clause.replace(/[{}]|\btype /g, '').split(',');
  return names.flatMap((entry) => {
    const [original, name = original] = entry.trim().split(' as ');
    return original && name ? [{ name, original, file: from ? relative : path, exported: verb === 'export' }] : [];
  });
}

/**
 * Reads a declaration file as tsc writes it: each statement starts at the margin, and only its end returns there.
 * TypeScript 7 has no stable API to parse with, so a statement of another shape is an error rather than left out.
 */
export function readDeclarationFile(path: string): DeclarationFile {
  const source = readFileSync(path, 'utf8').replaceAll('\r', '');
  const module: DeclarationFile = { links: [], declarations: [] };
  for (const statement of source.replace(/^ *(\/\*\*[\s\S]*?\*\/|#private;)\n/gm, '').split(/^(?=\w)/m)) {
    const text = statement.trim();
    const links = text.match(LINKS);
    const [, exported, name] = text.match(DECLARATION) ?? [];
    if (links) module.links.push(...linksIn(links, path));
    else if (name) module.declarations.push({ name, text, exported: !!exported });
    else if (text) throw new Error(`${path} has a statement that the report cannot read: ${text}`);
  }
  return module;
}
