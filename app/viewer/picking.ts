import { type Camera, type Ray, Raycaster, Vector2, type Vector3, type WebGLRenderer, WebGLRenderTarget } from 'three';
import { boxOf, EDGE_LAYER, type ModelScene } from './model-scene.ts';

const OCCLUSION_MAP_SIZE = 256;
/** A pin this near to a body is on it, not behind it. */
const TOUCH_DISTANCE_METRES = 0.05;

/** Returns the index of the body at each pixel, from the bottom left, or -1. It draws the indices as colours. */
export function renderBodyIndices(
  renderer: WebGLRenderer,
  { scene, materials }: ModelScene,
  camera: Camera,
  size: number,
): Int32Array {
  const target = new WebGLRenderTarget(size, size);
  const pixels = new Uint8Array(size * size * 4);
  camera.layers.disable(EDGE_LAYER);
  scene.overrideMaterial = materials.picking;
  renderer.setRenderTarget(target);
  renderer.setClearColor(0);
  renderer.render(scene, camera);
  renderer.readRenderTargetPixels(target, 0, 0, size, size, pixels);
  renderer.setRenderTarget(null);
  scene.overrideMaterial = null;
  target.dispose();
  return new Int32Array(pixels.buffer).map((colour) => (colour & 0xffffff) - 1);
}

/** Returns the ray through a point of the view. `x` and `y` run from -1 to 1. */
export function rayThrough(x: number, y: number, camera: Camera): Ray {
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2(x, y), camera);
  return caster.ray;
}

/** Returns a test of whether a body hides a point, judged by one coarse picture and by bounding boxes. */
export function createOcclusionTest(
  renderer: WebGLRenderer,
  modelScene: ModelScene,
  camera: Camera,
): (point: Vector3) => boolean {
  const bodyIndices = renderBodyIndices(renderer, modelScene, camera, OCCLUSION_MAP_SIZE);
  const cell = (coordinate: number): number => Math.floor(((coordinate + 1) / 2) * OCCLUSION_MAP_SIZE);
  return (point) => {
    const { x, y } = point.clone().project(camera);
    const body = modelScene.bodies[bodyIndices[cell(y) * OCCLUSION_MAP_SIZE + cell(x)] ?? -1];
    if (!body || boxOf(body).distanceToPoint(point) < TOUCH_DISTANCE_METRES) return false;
    const ray = rayThrough(x, y, camera);
    const entry = ray.intersectBox(boxOf(body), point.clone());
    return entry !== null && entry.distanceTo(ray.origin) < point.distanceTo(ray.origin);
  };
}
