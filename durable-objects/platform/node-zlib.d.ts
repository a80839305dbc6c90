// This declares the part of zlib that is used here, because Node's own types also declare globals that Workers lack.
declare module 'node:zlib' {
  export const constants: { ZSTD_c_compressionLevel: number };
  export function zstdCompressSync(bytes: Uint8Array, options: { params: Record<number, number> }): Uint8Array;
  export function zstdDecompressSync(bytes: Uint8Array): Uint8Array;
}
