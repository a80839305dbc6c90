// These four tables let CRC-32 take four bytes at a step.
const TABLE = new Int32Array(1024);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  TABLE[byte] = crc;
}
const at = (index: number): number => TABLE[index] as number;
for (let index = 256; index < 1024; index++) TABLE[index] = at(at(index - 256) & 255) ^ (at(index - 256) >>> 8);

export function crc32(bytes: Uint8Array, previous = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~previous;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    crc ^= view.getInt32(i, true);
    crc = at(768 + (crc & 255)) ^ at(512 + ((crc >>> 8) & 255)) ^ at(256 + ((crc >>> 16) & 255)) ^ at(crc >>> 24);
  }
  for (; i < bytes.length; i++) crc = at((crc ^ view.getUint8(i)) & 255) ^ (crc >>> 8);
  return ~crc >>> 0;
}
