import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scratch.ts';
import { DeployError, type Wrangler } from './wrangler.ts';

/** The limits on start-up time and size are those of the Workers Paid plan. */
const MAX_STARTUP_MS = 1000;
const MAX_GZIPPED_KIB = 10 * 1024;
const MAX_PROFILE_TRIES = 3;

function figureIn(report: string, pattern: RegExp): number {
  const figure = Number(report.match(pattern)?.[1]);
  if (Number.isNaN(figure)) throw new DeployError(`Wrangler's report does not tell ${pattern.source}:\n${report}`);
  return figure;
}

/** The profile counts wall time, so a busy machine gets more tries. */
function profile(wrangler: Wrangler, upload: string, maxMs: number): { kib: number; ms: number } {
  for (let tries = 1; ; tries++) {
    const report = wrangler.read('check', 'startup', '--worker', upload, '--outfile', `${upload}.cpuprofile`);
    const ms = figureIn(report, /Active: ([\d.]+) ms/);
    if (ms <= maxMs || tries === MAX_PROFILE_TRIES) return { kib: figureIn(report, /gzip: ([\d.]+) KiB/), ms };
  }
}

/** Makes the upload without sending it, and checks what Cloudflare would refuse it for. It works offline. */
export function checkUpload(
  wrangler: Wrangler,
  modules: string[],
  { log = console.log, ignoreStartupTime }: { log?: (line: string) => void; ignoreStartupTime?: boolean },
): void {
  const upload = join(scratchFolder('upload'), 'worker.bundle');
  wrangler.read('deploy', '--dry-run', '--outfile', upload);

  // A module that is loaded on demand would be missed only when a user needs it.
  const form = readFileSync(upload, 'latin1');
  const missing = modules.filter((module) => !form.includes(`filename="${module}"`));
  if (missing.length) throw new DeployError(`The rules in wrangler.toml leave out ${missing.join(', ')}.`);

  const maxMs = ignoreStartupTime ? Number.POSITIVE_INFINITY : MAX_STARTUP_MS;
  const { kib, ms } = profile(wrangler, upload, maxMs);
  log(`The upload has ${modules.length} modules, ${Math.ceil(kib)} KiB gzipped, and starts in ${ms} ms here.`);
  if (kib > MAX_GZIPPED_KIB) throw new DeployError(`Cloudflare allows ${MAX_GZIPPED_KIB} KiB gzipped.`);
  if (ms > maxMs) throw new DeployError(`Cloudflare allows ${MAX_STARTUP_MS} ms for the start-up.`);
}
