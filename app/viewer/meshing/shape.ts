import { Vector3 } from 'three';

/** A shape is in its own coordinates, so that a type's occurrences can share it. */
export interface IndexedShape {
  positions: Float32Array;
  triangles: Uint32Array;
  edges: Uint32Array;
}

const CREASE_COSINE = Math.cos((35 * Math.PI) / 180);
/** Lines on a shape as fine as a plant or a tap would only blacken it. */
const MAX_OUTLINED_TRIANGLES = 4000;
const STRIDE = 6;

/**
 * Finds the edges where two faces meet at an angle.
 * An edge with one face is left out, being mostly a seam in a wall.
 */
function creasesOf(positions: Float32Array, triangles: Uint32Array): Uint32Array {
  const normals = new Map<number, Vector3>();
  const edges: number[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const corners = [...triangles.subarray(i, i + 3)];
    const [a, b, c] = corners.map((corner) => new Vector3().fromArray(positions, corner * 3)) as [
      Vector3,
      Vector3,
      Vector3,
    ];
    const normal = b.sub(a).cross(c.sub(a));
    if (normal.lengthSq() < 1e-18) continue;
    normal.normalize();
    corners.forEach((from, side) => {
      const to = corners[(side + 1) % 3] as number;
      const key = Math.min(from, to) * positions.length + Math.max(from, to);
      const other = normals.get(key);
      if (!other) normals.set(key, normal);
      else if (Math.abs(other.dot(normal)) < CREASE_COSINE) edges.push(from, to);
    });
  }
  return Uint32Array.from(edges);
}

/**
 * Merges the corners that web-ifc repeats for each face.
 * Faces are shaded flat here, so their normals are not needed.
 */
export function weldShape(vertices: Float32Array, indices: Uint32Array): IndexedShape {
  const known = new Map<string, number>();
  const corners: number[] = [];
  const weldedIndices = Array.from({ length: vertices.length / STRIDE }, (_, i) => {
    const [x = 0, y = 0, z = 0] = vertices.subarray(i * STRIDE, i * STRIDE + 3);
    const key = `${Math.round(x * 1e5)} ${Math.round(y * 1e5)} ${Math.round(z * 1e5)}`;
    if (!known.has(key)) known.set(key, corners.push(x, y, z) / 3 - 1);
    return known.get(key) as number;
  });
  const positions = Float32Array.from(corners);
  const triangles = indices.map((index) => weldedIndices[index] as number);
  return {
    positions,
    triangles,
    edges: triangles.length > MAX_OUTLINED_TRIANGLES * 3 ? new Uint32Array() : creasesOf(positions, triangles),
  };
}
