import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

/** Wrangler would otherwise report its use, look for updates and fetch a sample of request data. */
const NO_TELEMETRY_ENV = {
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: 'true',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
};

export class DeployError extends Error {}

export class Wrangler {
  readonly #script: string;

  constructor(script: string) {
    this.#script = script;
  }

  /** Runs a command, and returns what it prints. */
  read(...args: string[]): string {
    return this.#run(args, 'pipe');
  }

  /** Returns undefined if the command fails in the one way that means "there is none". Any other failure throws. */
  readUnless(absent: RegExp, ...args: string[]): string | undefined {
    try {
      return this.read(...args);
    } catch (error) {
      if (error instanceof DeployError && absent.test(error.message)) return undefined;
      throw error;
    }
  }

  /** Runs a command on this terminal, where it can ask questions. */
  runInteractively(...args: string[]): void {
    this.#run(args, 'inherit');
  }

  #run(args: string[], stdio: 'pipe' | 'inherit'): string {
    const env = { ...process.env, ...NO_TELEMETRY_ENV };
    const { status, stdout, stderr } = spawnSync(process.execPath, [this.#script, ...args], { env, stdio });
    const [printed = '', errors] = [stdout, stderr].map((text) => stripVTControlCharacters(String(text ?? '')));
    if (status !== 0) throw new DeployError(`\`wrangler ${args.join(' ')}\` failed.\n${printed}${errors}`.trim());
    return printed;
  }
}
