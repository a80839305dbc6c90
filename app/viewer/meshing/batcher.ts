import type { MeshBatch } from './messages.ts';

const VERTICES_PER_BATCH = 250_000;

/** Collects shapes into a few large buffers. */
export class MeshBatcher {
  readonly #kind: MeshBatch['kind'];
  readonly #batches: MeshBatch[] = [];
  #parts: { positions: Float32Array; indices: Uint32Array; colour: number[]; bodyIndex: number }[] = [];
  #vertices = 0;

  constructor(kind: MeshBatch['kind']) {
    this.#kind = kind;
  }

  add(positions: Float32Array, indices: Uint32Array, colour: number[], bodyIndex: number): void {
    this.#parts.push({ positions, indices, colour, bodyIndex });
    this.#vertices += positions.length / 3;
    if (this.#vertices > VERTICES_PER_BATCH) this.#flush();
  }

  finish(): MeshBatch[] {
    if (this.#vertices) this.#flush();
    return this.#batches;
  }

  #flush(): void {
    const batch: MeshBatch = {
      kind: this.#kind,
      positions: new Float32Array(this.#vertices * 3),
      colours: new Uint8Array(this.#vertices * 4),
      bodyIndices: new Float32Array(this.#vertices),
      indices: new Uint32Array(this.#parts.reduce((sum, { indices }) => sum + indices.length, 0)),
    };
    const packedColours = new Uint32Array(batch.colours.buffer);
    let [vertex, index] = [0, 0];
    for (const { positions, indices, colour, bodyIndex } of this.#parts) {
      const end = vertex + positions.length / 3;
      batch.positions.set(positions, vertex * 3);
      batch.bodyIndices.fill(bodyIndex, vertex, end);
      packedColours.fill(new Uint32Array(Uint8Array.from(colour).buffer)[0] as number, vertex, end);
      for (const corner of indices) batch.indices[index++] = corner + vertex;
      vertex = end;
    }
    this.#batches.push(batch);
    this.#parts = [];
    this.#vertices = 0;
  }
}
