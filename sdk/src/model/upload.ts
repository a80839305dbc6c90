import type { Revision, Upload } from '../../../core/schemas/revisions.ts';
import { StoreyboardError } from '../errors.ts';
import { blobOrStream, MAX_UPLOAD_RETRIES, sendInParts, type UploadSource } from '../http/parts.ts';
import { type CallOptions, path, type Transport } from '../http/transport.ts';
import { sleep } from '../http/wait.ts';

/** `model.upload` reports this to `onProgress` as it goes. */
export interface UploadProgress {
  /** The file is first sent, and then read by the server. */
  phase: 'uploading' | 'reading';
  /** The phase has come this far, from 0 to 1. It is null while a stream of unknown size is sent. */
  progress: number | null;
  /** This many bytes of the file have reached the server. */
  bytesSent: number;
  /** Keep this id for the option `resume`. Only a file that is sent in parts has one. */
  upload?: string;
}

/** These options name, follow, stop and resume an upload. */
export interface UploadOptions extends CallOptions {
  /** The revision gets this file name. The default is a `File`'s own name, or else `model.ifc`. */
  filename?: string;
  /** This function is called as the file is sent, and then as it is read. */
  onProgress?: (progress: UploadProgress) => void;
  /** Give a stream's size in bytes here, so that its progress can be told. */
  size?: number;
  /** Goes on with the earlier upload of the same file that has this id, and skips the parts that have arrived. */
  resume?: string;
}

const MAX_SINGLE_REQUEST_BYTES = 8 * 1024 * 1024;

/** Sends a file, in parts if it is large or a stream, and waits until it has been read. */
export async function upload(
  transport: Transport,
  base: string,
  source: UploadSource,
  options: UploadOptions,
): Promise<Revision> {
  const { onProgress, signal, idempotencyKey } = options;
  const file = blobOrStream(source);
  const filename = options.filename ?? (file as Partial<File>).name;
  const request = { signal, retries: MAX_UPLOAD_RETRIES };
  const size = file instanceof Blob ? file.size : options.size;
  let bytesSent = 0;
  const reportSent = (bytes: number, id?: string): void => {
    bytesSent += bytes;
    onProgress?.({
      phase: 'uploading',
      progress: size === undefined ? null : Math.min(1, bytesSent / (size || 1)),
      bytesSent,
      upload: id,
    });
  };

  async function sendParts(): Promise<Revision> {
    const { id, partSize, parts } = options.resume
      ? await transport.json<Upload>('GET', base + path`/uploads/${options.resume}`, request)
      : await transport.json<Upload>('POST', `${base}/uploads`, { ...request, idempotencyKey, json: { filename } });
    reportSent(0, id);
    await sendInParts(file, partSize, async (number, part) => {
      if (!parts.some((stored) => stored.number === number && stored.size === part.size))
        await transport.send('PUT', base + path`/uploads/${id}/parts/${number}`, { ...request, file: part });
      reportSent(part.size, id);
    });
    return transport.json('POST', base + path`/uploads/${id}/complete`, request);
  }

  async function sendWhole(whole: Blob): Promise<Revision> {
    reportSent(0);
    const revision = await transport.json<Revision>('POST', `${base}/revisions`, {
      ...request,
      idempotencyKey,
      query: { filename },
      file: whole,
    });
    reportSent(whole.size);
    return revision;
  }

  const started = await (file instanceof Blob && file.size <= MAX_SINGLE_REQUEST_BYTES && !options.resume
    ? sendWhole(file)
    : sendParts());
  return waitUntilRead(transport, base, started, options);
}

/** Polls a new revision until it is ready, and rejects if its file cannot be read. */
export async function waitUntilRead(
  transport: Transport,
  base: string,
  started: Revision,
  { onProgress, signal }: Pick<UploadOptions, 'onProgress' | 'signal'>,
): Promise<Revision> {
  const request = { signal, retries: MAX_UPLOAD_RETRIES };
  const bytesSent = started.size;
  let revision = started;
  for (let pause = 25; revision.status === 'reading'; pause = Math.min(pause * 1.5, 500)) {
    onProgress?.({ phase: 'reading', progress: revision.progress, bytesSent });
    await sleep(pause, signal);
    revision = await transport.json('GET', base + path`/revisions/${revision.id}`, request);
  }
  if (revision.error) throw new StoreyboardError(revision.error.code, revision.error.detail, { details: { revision } });
  onProgress?.({ phase: 'reading', progress: 1, bytesSent });
  return revision;
}
