import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Declaration, type DeclarationFile, readDeclarationFile } from './declarations.ts';

/** Generated files are made from the standard's templates, which are outside data and are not committed. */
const isGenerated = (file: string): boolean => /[\\/]generated[\\/]/.test(file);

const digestOf = (file: string): string => createHash('sha256').update(readFileSync(file)).digest('hex');

/** Lists the words of a declaration that may name another, and so leaves out its strings, members and parameters. */
const namesIn = (text: string): string[] =>
  text.replace(/'[^']*'|"[^"]*"|(?<!\.)\.[\w$]+|[\w$]+\??:/g, ' ').match(/[\w$]+/g) ?? [];

/** Collects the declarations that a user of the package can reach. */
class PublicDeclarations {
  readonly reached = new Map<Declaration, string>();
  readonly #modules = new Map<string, DeclarationFile>();

  exportsOf(file: string): string[] {
    const { links, declarations } = this.#module(file);
    const reExports = links.filter(({ exported }) => exported);
    return [
      ...declarations.filter(({ exported }) => exported).map(({ name }) => name),
      ...reExports.flatMap(({ name, file: from }) => (name === '*' && from ? this.exportsOf(from) : [name])),
    ];
  }

  reach(file: string, name: string): void {
    const { links, declarations } = this.#module(file);
    for (const declaration of declarations) {
      if (declaration.name !== name || this.reached.has(declaration)) continue;
      if (isGenerated(file)) this.reached.set(declaration, `// ${name} is generated: sha256 ${digestOf(file)}`);
      else {
        this.reached.set(declaration, declaration.text.replace(/^(export )?(declare )?/, ''));
        for (const other of new Set(namesIn(declaration.text))) this.reach(file, other);
      }
    }
    for (const link of links) {
      if (!link.file || (link.file === file && link.original === name)) continue;
      if (link.name === name) this.reach(link.file, link.original);
      else if (link.name === '*' && this.exportsOf(link.file).includes(name)) this.reach(link.file, name);
    }
  }

  #module(file: string): DeclarationFile {
    const module = this.#modules.get(file) ?? readDeclarationFile(file);
    this.#modules.set(file, module);
    return module;
  }
}

/** Lists each entry point's exports, then all that they lead to, sorted by name so that moving code changes nothing. */
export async function sdkReport(folder: string): Promise<string> {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const publicDeclarations = new PublicDeclarations();
  const sections: string[] = [];
  for (const [subpath, { types, default: code }] of Object.entries<{ types?: string; default: string }>(
    manifest.exports,
  )) {
    if (!types) continue;
    const names = [...new Set(publicDeclarations.exportsOf(join(folder, types)))].sort();
    for (const name of names) publicDeclarations.reach(join(folder, types), name);
    const values = await import(pathToFileURL(join(folder, code)).href);
    const lines = names.map((name) => (name in values ? name : `type ${name}`));
    sections.push([`// ${manifest.name}${subpath.slice(1)} exports:`, ...lines].join('\n//   '));
  }
  const sorted = [...publicDeclarations.reached].sort(([a, textA], [b, textB]) =>
    `${a.name} ${textA}` < `${b.name} ${textB}` ? -1 : 1,
  );
  return `${[...sections, ...sorted.map(([, text]) => text)].join('\n\n')}\n`;
}
