import type { Encoding } from './reading/sniff.ts';

const encoder = new TextEncoder();

/** Converts a file's bytes to the form in which they are stored: UTF-16 becomes UTF-8, with its byte-order mark. */
export async function* toStoredEncoding(
  chunks: AsyncIterable<Uint8Array>,
  encoding: Encoding,
): AsyncGenerator<Uint8Array> {
  if (encoding === 'bytes') return yield* chunks;
  const decoder = new TextDecoder(encoding, { ignoreBOM: true, fatal: false });
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
}

/** Converts stored bytes back to the file's own encoding. */
export async function* toFileEncoding(
  chunks: AsyncIterable<Uint8Array>,
  encoding: Encoding,
): AsyncGenerator<Uint8Array> {
  if (encoding === 'bytes') return yield* chunks;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: false });
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    const units = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) units.setUint16(2 * at, text.charCodeAt(at), encoding === 'utf-16le');
    yield new Uint8Array(units.buffer);
  }
}
