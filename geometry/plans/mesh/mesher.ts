/// <reference path="./loader.d.ts" />
import type { LoaderSettings, PlacedGeometry, Vector } from 'web-ifc';
import { formatCount } from '../../../core/limits.ts';
import type { Point } from '../../../core/schemas/common.ts';
import load from '../generated/web-ifc.js';
import { ShapeError, vertexOf, type WorldShape } from './shape.ts';

const MiB = 2 ** 20;
/**
 * web-ifc gets half of the memory that drawing may take in all. A shape that needs more is refused, and the isolate
 * lives.
 */
const MAX_MEMORY_BYTES = 48 * MiB;
const RESTART_ABOVE_BYTES = 28 * MiB;
const MAX_VERTICES = 500_000;
/** A coordinate beyond this is garbage, and no longer exact to a tenth of a millimetre. */
const MAX_COORDINATE = 1e9;
const [TRIANGLES, LINE_STRIP, LOG_NOTHING] = [0, 1, 6];

const SETTINGS: LoaderSettings = {
  COORDINATE_TO_ORIGIN: false,
  // This many segments keep the area of a round room within 1 %.
  CIRCLE_SEGMENTS: 32,
  TAPE_SIZE: MiB,
  EXPORT_POLYLINES: true,
  // The rest are web-ifc's defaults, which its WebAssembly does not fill in.
  MEMORY_LIMIT: 2 ** 31,
  LINEWRITER_BUFFER: 10_000,
  TOLERANCE_PLANE_INTERSECTION: 1e-4,
  TOLERANCE_PLANE_DEVIATION: 1e-4,
  TOLERANCE_BACK_DEVIATION_DISTANCE: 1e-4,
  TOLERANCE_INSIDE_OUTSIDE_PERIMETER: 1e-10,
  TOLERANCE_SCALAR_EQUALITY: 1e-4,
  PLANE_REFIT_ITERATIONS: 1,
  BOOLEAN_UNION_THRESHOLD: 150,
};

interface Deletable {
  delete(): void;
}

interface WebIfc {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF32: Float32Array;
  SetLogLevel(level: number): void;
  OpenModel(settings: LoaderSettings, read: (target: number, offset: number, size: number) => number): number;
  CloseModel(model: number): void;
  StreamMeshes(
    model: number,
    ids: number[],
    take: (mesh: { geometries: Vector<PlacedGeometry> & Deletable }) => void,
    inMetres: boolean,
  ): void;
  GetGeometry(
    model: number,
    id: number,
  ): Record<`Get${'Vertex' | 'Index'}Data${'' | 'Size'}`, () => number> & Deletable;
}

type WasmImports = { env: { emscripten_resize_heap(bytes: number): boolean } };

/** web-ifc gives positions with their normals, and a matrix into a world that is Y up. */
function worldPositions(vertices: Float32Array, matrix: number[], metresPerUnit: number): Float64Array {
  const [xx = 0, xz = 0, xy = 0, , yx = 0, yz = 0, yy = 0, , zx = 0, zz = 0, zy = 0, , tx = 0, tz = 0, ty = 0] = matrix;
  const positions = new Float64Array(vertices.length / 2);
  for (let at = 0; at < positions.length; at += 3) {
    const x = vertices[2 * at] as number;
    const y = vertices[2 * at + 1] as number;
    const z = vertices[2 * at + 2] as number;
    positions[at] = (xx * x + yx * y + zx * z + tx) * metresPerUnit;
    positions[at + 1] = -(xy * x + yy * y + zy * z + ty) * metresPerUnit;
    positions[at + 2] = (xz * x + yz * y + zz * z + tz) * metresPerUnit;
  }
  return positions;
}

function isInRange(positions: Float64Array): boolean {
  for (const value of positions) if (!(Math.abs(value) < MAX_COORDINATE)) return false;
  return true;
}

/** Wraps one instance of web-ifc, with one small model open at a time. */
export class Mesher {
  readonly #wasm: WebIfc;
  #broken = false;

  private constructor(wasm: WebIfc) {
    this.#wasm = wasm;
    wasm.SetLogLevel(LOG_NOTHING);
  }

  static async start(module: WebAssembly.Module): Promise<Mesher> {
    const instantiateWasm = (imports: WasmImports, done: (instance: WebAssembly.Instance) => void): void => {
      const grow = imports.env.emscripten_resize_heap;
      imports.env.emscripten_resize_heap = (bytes) => bytes >>> 0 <= MAX_MEMORY_BYTES && grow(bytes);
      done(new WebAssembly.Instance(module, imports));
    };
    const ignore = (): void => undefined;
    return new Mesher((await load({ noInitialRun: true, instantiateWasm, print: ignore, printErr: ignore })) as WebIfc);
  }

  get memoryBytes(): number {
    return this.#wasm.HEAPU8.length;
  }

  /**
   * Tells whether to start another mesher: WebAssembly memory never shrinks, and an instance that has trapped cannot be
   * trusted.
   */
  get needsRestart(): boolean {
    return this.#broken || this.memoryBytes > RESTART_ABOVE_BYTES;
  }

  /** Opens a model for the time of `work`, which gets the shapes of its products. */
  withModel(text: Uint8Array, metresPerUnit: number, work: (shapeOf: (product: number) => WorldShape) => void): void {
    const wasm = this.#wasm;
    const read = (target: number, offset: number, size: number): number => {
      const part = text.subarray(offset, offset + size);
      wasm.HEAPU8.set(part, target);
      return part.length;
    };
    const model = this.#callWasm(() => wasm.OpenModel(SETTINGS, read));
    try {
      work((product) => this.#callWasm(() => this.#shapeOf(model, product, metresPerUnit)));
    } finally {
      if (!this.#broken) this.#callWasm(() => wasm.CloseModel(model));
    }
  }

  #callWasm<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      this.#broken = true;
      throw error instanceof ShapeError
        ? error
        : new ShapeError('has a shape that is malformed, or too intricate to mesh');
    }
  }

  #shapeOf(model: number, product: number, metresPerUnit: number): WorldShape {
    const wasm = this.#wasm;
    const shape: WorldShape = { meshes: [], curves: [] };
    let vertexCount = 0;
    const take = ({ geometryExpressID, flatTransformation, geomType }: PlacedGeometry): void => {
      const geometry = wasm.GetGeometry(model, geometryExpressID);
      const [vertexAt, indexAt] = [geometry.GetVertexData() / 4, geometry.GetIndexData() / 4];
      const vertices = wasm.HEAPF32.subarray(vertexAt, vertexAt + geometry.GetVertexDataSize());
      vertexCount += vertices.length / 6;
      if (vertexCount > MAX_VERTICES)
        throw new ShapeError(`has a shape of more than ${formatCount(MAX_VERTICES)} vertices`);
      const positions = worldPositions(vertices, flatTransformation, metresPerUnit);
      const indices = wasm.HEAPU32.slice(indexAt, indexAt + geometry.GetIndexDataSize());
      geometry.delete();
      if (!indices.length || !isInRange(positions) || indices.some((vertex) => 3 * vertex >= positions.length)) return;
      if (geomType === TRIANGLES) shape.meshes.push({ positions, indices });
      if (geomType === LINE_STRIP)
        shape.curves.push(Array.from(indices, (vertex): Point => vertexOf(positions, vertex)));
    };
    const takeAll = ({ geometries }: { geometries: Vector<PlacedGeometry> & Deletable }): void => {
      for (let index = 0; index < geometries.size(); index++) take(geometries.get(index));
      geometries.delete();
    };
    wasm.StreamMeshes(model, [product], takeAll, false);
    return shape;
  }
}
