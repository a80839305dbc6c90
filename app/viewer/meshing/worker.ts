import libraryUrl from 'web-ifc?url';
import { Box3, Matrix4, Vector3 } from 'three';
import type { FlatMesh, IfcAPI } from 'web-ifc';
import wasmUrl from 'web-ifc/web-ifc.wasm?url';
import { MeshBatcher } from './batcher.ts';
import { preferCartesianPositions } from './linear-placements.ts';
import type { MeshBody, Meshes, MeshingMessage } from './messages.ts';
import { type IndexedShape, weldShape } from './shape.ts';

/** This rotation is needed because web-ifc's meshes have Y up. */
const Z_UP = new Matrix4().makeRotationX(Math.PI / 2);
const PRODUCTS_PER_REPORT = 200;

const report = (message: MeshingMessage, transfer: Transferable[] = []): void => postMessage(message, { transfer });

class MeshCollector {
  readonly #api: IfcAPI;
  readonly #model: number;
  readonly #shapes = new Map<number, IndexedShape>();
  readonly #batchers = {
    solid: new MeshBatcher('solid'),
    clear: new MeshBatcher('clear'),
    edges: new MeshBatcher('edges'),
  };
  readonly #bodies: MeshBody[] = [];
  #origin: Vector3 | undefined;

  constructor(api: IfcAPI, model: number) {
    this.#api = api;
    this.#model = model;
  }

  add({ expressID, geometries }: FlatMesh, isSpace: boolean): void {
    const box = new Box3();
    const point = new Vector3();
    const bodyIndex = this.#bodies.length;
    for (let i = 0; i < geometries.size(); i++) {
      const { geometryExpressID, flatTransformation, color } = geometries.get(i);
      const shape = this.#shape(geometryExpressID);
      const placement = new Matrix4().fromArray(flatTransformation).premultiply(Z_UP);
      this.#origin ??= new Vector3().setFromMatrixPosition(placement).round();
      const positions = new Float32Array(shape.positions.length);
      for (let at = 0; at < positions.length; at += 3) {
        point.fromArray(shape.positions, at).applyMatrix4(placement).sub(this.#origin).toArray(positions, at);
        box.expandByPoint(point);
      }
      const colour = [color.x, color.y, color.z, isSpace ? 0.3 : Math.max(color.w, 0.2)].map((part) =>
        Math.round(Math.min(part, 1) * 255),
      );
      this.#batchers[isSpace || color.w < 0.98 ? 'clear' : 'solid'].add(positions, shape.triangles, colour, bodyIndex);
      if (shape.edges.length) this.#batchers.edges.add(positions, shape.edges, colour, bodyIndex);
    }
    if (box.isEmpty()) return;
    const id = String(this.#api.GetRawLineData(this.#model, expressID).arguments[0]?.value ?? '');
    this.#bodies.push({ id, isSpace, min: box.min.toArray(), max: box.max.toArray() });
  }

  finish(): Meshes {
    const batches = Object.values(this.#batchers).flatMap((batcher) => batcher.finish());
    return { origin: this.#origin?.toArray() ?? [0, 0, 0], bodies: this.#bodies, batches };
  }

  #shape(id: number): IndexedShape {
    const known = this.#shapes.get(id);
    if (known) return known;
    const geometry = this.#api.GetGeometry(this.#model, id);
    const shape = weldShape(
      this.#api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize()),
      this.#api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize()),
    );
    geometry.delete();
    this.#shapes.set(id, shape);
    return shape;
  }
}

/** Converts a UTF-16 file to UTF-8, because web-ifc reads single bytes only. */
function withoutUtf16(bytes: Uint8Array): Uint8Array {
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()];
  return encoding ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)) : bytes;
}

async function mesh(file: Blob): Promise<Meshes> {
  // The library is served as it is published, because bundling its megabytes would slow every build.
  const library: typeof import('web-ifc') = await import(/* @vite-ignore */ libraryUrl);
  const api = new library.IfcAPI();
  await api.Init(() => wasmUrl, true);
  api.SetLogLevel(library.LogLevel.LOG_LEVEL_OFF);
  const model = api.OpenModel(withoutUtf16(new Uint8Array(await file.arrayBuffer())));
  if (model < 0)
    throw new Error('Its shapes cannot be read in the browser. The plans and properties are not affected.');
  preferCartesianPositions(api, model);
  const collector = new MeshCollector(api, model);
  const skipped = new Set([library.IFCOPENINGELEMENT, library.IFCOPENINGSTANDARDCASE, library.IFCVIRTUALELEMENT]);
  const types = api.GetAllTypesOfModel(model).filter(({ typeID }) => api.IsIfcElement(typeID) && !skipped.has(typeID));
  const products = types.flatMap(({ typeID }) => [...api.GetLineIDsWithType(model, typeID)]);
  api.StreamMeshes(model, products, (flat, index, total) => {
    collector.add(flat, api.GetLineType(model, flat.expressID) === library.IFCSPACE);
    if (index % PRODUCTS_PER_REPORT === 0) report({ progress: index / total });
  });
  return collector.finish();
}

addEventListener('message', async ({ data }: MessageEvent<Blob>) => {
  try {
    const meshes = await mesh(data);
    const arrays = meshes.batches.flatMap(({ positions, colours, bodyIndices, indices }) => [
      positions,
      colours,
      bodyIndices,
      indices,
    ]);
    report(
      { meshes },
      arrays.map(({ buffer }) => buffer),
    );
  } catch (error) {
    report({
      error:
        error instanceof Error ? error.message : 'The browser ran out of memory, or met a shape that it cannot build.',
    });
  }
});
