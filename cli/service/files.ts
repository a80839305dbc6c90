import {
  accessSync,
  constants,
  createWriteStream,
  existsSync,
  openAsBlob,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, resolve } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { CommandError, explainFileError } from '../command-error.ts';

export const STANDARD_STREAM = '-';

/** Opens a file that is read as it is sent, so its size does not matter. `-` is standard input. */
export async function openFile(path: string): Promise<Blob> {
  if (path === STANDARD_STREAM) return new Blob([await buffer(process.stdin)]);
  try {
    accessSync(path, constants.R_OK);
    // A pipe has no size to go by, and a folder fails here with a clear code.
    return statSync(path).isFile() ? await openAsBlob(path) : new Blob([readFileSync(path)]);
  } catch (error) {
    throw explainFileError(`read ${path}`, error);
  }
}

/** Turns the service's name for a download into a plain name in the working folder. Throws if that name is taken. */
function downloadName(reply: Response, fallback: string): string {
  const header = reply.headers.get('content-disposition') ?? '';
  const encoded = header.match(/filename\*=UTF-8''([^;]+)/i)?.[1];
  const name = encoded ? percentDecode(encoded) : header.match(/filename="([^"]+)"/i)?.[1];
  const plain = basename(name ?? '').replace(/[\p{Cc}\\:*?"<>|]|^[.-]+/gu, '_') || fallback;
  if (existsSync(plain))
    throw new CommandError(
      'file-exists',
      `${plain} exists already. Choose a name with --output, which also overwrites.`,
    );
  return plain;
}

async function* chunksOf(reply: Response): AsyncGenerator<Uint8Array> {
  try {
    yield* reply.body ?? [];
  } catch {
    throw new CommandError('interrupted', 'The download broke off. Run the command again.');
  }
}

/** Writes the file atomically, so a broken download leaves an earlier one as it was. */
async function writeAtomically(reply: Response, file: string): Promise<number> {
  // A device or a pipe, such as /dev/stdout, must not be replaced.
  const isReplaced = statSync(file, { throwIfNoEntry: false })?.isFile() ?? true;
  const draft = isReplaced ? `${file}.${process.pid}.part` : file;
  const stream = createWriteStream(draft);
  try {
    await pipeline(chunksOf(reply), stream);
    if (isReplaced) renameSync(draft, file);
    return stream.bytesWritten;
  } finally {
    if (isReplaced) rmSync(draft, { force: true });
  }
}

/** Streams a download into `output`, or under the name that the service offers. Nothing is returned for `-`. */
export async function saveFile(
  reply: Response,
  { output, fallback }: { output?: string; fallback: string },
): Promise<{ file: string; bytes: number } | undefined> {
  try {
    if (output === STANDARD_STREAM) return void (await pipeline(chunksOf(reply), process.stdout, { end: false }));
    const file = resolve(output ?? downloadName(reply, fallback));
    return { file, bytes: await writeAtomically(reply, file) };
  } catch (error) {
    if (!reply.body?.locked) await reply.body?.cancel().catch(() => undefined);
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return undefined;
    throw explainFileError(`write ${output ?? 'to this folder'}`, error);
  }
}
