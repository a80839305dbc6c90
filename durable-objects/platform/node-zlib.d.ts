// The part of Node's zlib that is used on Workers. Node's own types would also declare globals that Workers lack.
declare module 'node:zlib' {
  export const constants: { ZSTD_c_compressionLevel: number };
  export function zstdCompressSync(bytes: Uint8Array, options: { params: Record<number, number> }): Uint8Array;
  export function zstdDecompressSync(bytes: Uint8Array): Uint8Array;
}
