import type { Point } from '@storeyboard/sdk';

export interface MeshBody {
  id: string;
  isSpace: boolean;
  min: Point;
  max: Point;
}

/** A batch draws many objects in one call. Each vertex has the index of its body in the list of bodies. */
export interface MeshBatch {
  kind: 'solid' | 'clear' | 'edges';
  positions: Float32Array;
  colours: Uint8Array;
  bodyIndices: Float32Array;
  indices: Uint32Array;
}

/** Positions are in metres, with Z up, and relative to `origin`, since 32 bits are too few for a site's coordinates. */
export interface Meshes {
  origin: Point;
  bodies: MeshBody[];
  batches: MeshBatch[];
}

export type MeshingMessage = { progress: number } | { meshes: Meshes } | { error: string };
