import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ModelClient, Storeyboard } from '@storeyboard/sdk';
import { startLocalService } from '../serve/local-service.ts';

/** Runs `work` on an empty model in a service of its own, of which nothing is left afterwards. */
export async function withScratchModel<Result>(work: (model: ModelClient) => Promise<Result>): Promise<Result> {
  const state = mkdtempSync(join(tmpdir(), 'storeyboard-check-'));
  process.on('exit', () => rmSync(state, { recursive: true, force: true, maxRetries: 5 }));
  const token = randomUUID();
  const { url, stop } = await startLocalService({
    port: 0,
    state,
    settings: { STOREYBOARD_ADMIN_TOKEN: token, STOREYBOARD_SECRET_KEY: randomUUID() },
    onLog({ level, message }) {
      if (level === 'error') console.error(message);
    },
  });
  try {
    const project = await new Storeyboard({ url, token }).projects.create({ name: 'Check' });
    return await work(await project.models.create({ name: 'Check' }));
  } finally {
    await stop();
  }
}
