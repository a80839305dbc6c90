import { basename } from 'node:path';
import type { ModelClient, Revision } from '@storeyboard/sdk';
import type { OutputOptions } from '../terminal/output.ts';
import { ProgressBar } from '../terminal/progress.ts';
import { STANDARD_STREAM } from './files.ts';

export const filenameOf = (path: string): string => (path === STANDARD_STREAM ? 'model.ifc' : basename(path));

/** Uploads a file, and shows the progress until the revision is ready. */
export async function uploadFile(
  model: ModelClient,
  { path, content }: { path: string; content: Blob },
  { json }: OutputOptions,
): Promise<Revision> {
  const bar = new ProgressBar();
  try {
    return await model.upload(content, {
      filename: filenameOf(path),
      onProgress: json ? undefined : (progress) => bar.show(progress),
    });
  } finally {
    bar.clear();
  }
}
