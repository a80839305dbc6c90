import { zlibSync } from 'fflate';
import { crc32 } from '../../zip/crc.ts';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [FOUR_BITS, WITH_PALETTE] = [4, 3];

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: ArrayLike<number> & Iterable<number>): number[] {
  const body = Uint8Array.from([...new TextEncoder().encode(type), ...data]);
  return [...bigEndian(data.length), ...body, ...bigEndian(crc32(body))];
}

/** Encodes `pixels`, which index a palette of up to 16 colours, each 0xRRGGBB. The width must be even. */
export function encodePng(pixels: Uint8Array, width: number, palette: number[]): Uint8Array {
  const height = pixels.length / width;
  // Each row starts with the byte of its filter, which is none.
  const rows = new Uint8Array((width / 2 + 1) * height);
  for (let y = 0, from = 0, to = 1; y < height; y++, to++)
    for (const end = from + width; from < end; from += 2)
      rows[to++] = ((pixels[from] as number) << 4) | (pixels[from + 1] as number);
  return Uint8Array.from([
    ...SIGNATURE,
    ...chunk('IHDR', [...bigEndian(width), ...bigEndian(height), FOUR_BITS, WITH_PALETTE, 0, 0, 0]),
    ...chunk(
      'PLTE',
      palette.flatMap((color) => bigEndian(color).slice(1)),
    ),
    ...chunk('IDAT', zlibSync(rows, { level: 2 })),
    ...chunk('IEND', []),
  ]);
}
