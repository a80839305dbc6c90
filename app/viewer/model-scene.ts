import type { Point } from '@storeyboard/sdk';
import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  LineSegments,
  Mesh,
  type Plane,
  type Ray,
  Scene,
  Vector3,
} from 'three';
import { createMaterials, type Materials } from './materials.ts';
import type { MeshBatch, MeshBody, Meshes } from './meshing/messages.ts';

/** A string gives a body that colour, written as RRGGBB. True shows the body in its own colour, and false hides it. */
export type Appearance = string | boolean;

const TEXTURE_WIDTH = 1024;
const OWN_COLOUR_ALPHA = 128;
/** Edges have a layer of their own, so that picking can leave them out. */
export const EDGE_LAYER = 1;

export const boxOf = ({ min, max }: MeshBody): Box3 => new Box3(new Vector3(...min), new Vector3(...max));

function geometryOf({ positions, colours, bodyIndices, indices }: MeshBatch): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('colour', new BufferAttribute(colours, 4, true))
    .setAttribute('bodyIndex', new BufferAttribute(bodyIndices, 1))
    .setIndex(new BufferAttribute(indices, 1));
}

/** Holds the model as a three.js scene. Selecting or hiding changes one small texture and no geometry. */
export class ModelScene {
  readonly scene = new Scene();
  readonly clippingPlanes: Plane[] = [];
  readonly materials: Materials;
  readonly bodies: MeshBody[];
  /** Where several bodies have the same id, this map holds the first. */
  readonly byId: Map<string, MeshBody>;
  readonly #batches: MeshBatch[];
  readonly #origin: Vector3;
  readonly #appearances: DataTexture;
  readonly #geometries: BufferGeometry[];
  visibleBodies: MeshBody[] = [];

  constructor({ origin, bodies, batches }: Meshes) {
    this.bodies = bodies;
    this.byId = new Map(bodies.toReversed().map((body) => [body.id, body]));
    this.#batches = batches;
    this.#origin = new Vector3(...origin);
    const height = Math.ceil((bodies.length + 1) / TEXTURE_WIDTH);
    this.#appearances = new DataTexture(new Uint8Array(TEXTURE_WIDTH * height * 4), TEXTURE_WIDTH, height);
    this.materials = createMaterials(this.#appearances, this.clippingPlanes);
    this.#geometries = batches.map((batch) => {
      const object = new (batch.kind === 'edges' ? LineSegments : Mesh)(geometryOf(batch), this.materials[batch.kind]);
      if (batch.kind === 'edges') object.layers.set(EDGE_LAYER);
      this.scene.add(object);
      return object.geometry;
    });
  }

  toScene(worldPoint: Point): Vector3 {
    return new Vector3(...worldPoint).sub(this.#origin);
  }

  toWorld(point: Vector3): Point {
    return point.clone().add(this.#origin).toArray();
  }

  setAppearances(appearanceOf: (body: MeshBody) => Appearance): void {
    const texels = this.#appearances.image.data as Uint8Array;
    this.visibleBodies = this.bodies.filter((body, i) => {
      const appearance = appearanceOf(body);
      const rgb = typeof appearance === 'string' ? Number.parseInt(appearance, 16) : 0;
      texels.set([rgb >> 16, rgb >> 8, rgb, appearance === true ? OWN_COLOUR_ALPHA : appearance ? 255 : 0], i * 4);
      return appearance;
    });
    this.#appearances.needsUpdate = true;
  }

  /** Returns the point at which a ray first hits one body. */
  intersect(ray: Ray, bodyIndex: number): Vector3 | undefined {
    const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
    const hits: Vector3[] = [];
    for (const { kind, positions, bodyIndices, indices } of this.#batches) {
      if (kind === 'edges' || bodyIndex < (bodyIndices[0] ?? 0) || bodyIndex > (bodyIndices.at(-1) ?? 0)) continue;
      const corner = (into: Vector3, i: number): Vector3 => into.fromArray(positions, (indices[i] as number) * 3);
      for (let i = 0; i < indices.length; i += 3) {
        if (bodyIndices[indices[i] as number] !== bodyIndex) continue;
        const hit = ray.intersectTriangle(corner(a, i), corner(b, i + 1), corner(c, i + 2), false, new Vector3());
        if (hit && this.clippingPlanes.every((plane) => plane.distanceToPoint(hit) >= 0)) hits.push(hit);
      }
    }
    return hits.sort((p, q) => p.distanceToSquared(ray.origin) - q.distanceToSquared(ray.origin))[0];
  }

  dispose(): void {
    for (const resource of [this.#appearances, ...this.#geometries, ...Object.values(this.materials)])
      resource.dispose();
  }
}
