import { appendFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MiB } from './benchmark.ts';
import { tiledBuilding } from './tiling.ts';

let folder: string | undefined;

/** Returns the path of a generated IFC file of about this many MiB, which is the same on every run. */
export function largeFile(mebibytes: number): string {
  folder ??= mkdtempSync(join(tmpdir(), 'storeyboard-inputs-'));
  const path = join(folder, `${mebibytes}.ifc`);
  if (!existsSync(path)) for (const text of tiledBuilding(mebibytes * MiB)) appendFileSync(path, text);
  return path;
}

export function removeInputs(): void {
  if (folder) rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}
