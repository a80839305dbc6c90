import { Box3, type Vector3, WebGLRenderer } from 'three';
import { ExternalStore } from '../ui/external-store.ts';
import { CameraController } from './camera-controller.ts';
import type { MeshBody, Meshes } from './meshing/messages.ts';
import { boxOf, EDGE_LAYER, ModelScene } from './model-scene.ts';
import { createOcclusionTest, rayThrough, renderBodyIndices } from './picking.ts';

const BACKGROUND_COLOUR = 0xf6f5f2;
const SNAPSHOT_WIDTH = 1280;

export const boundsOf = (bodies: MeshBody[]): Box3 => bodies.reduce((box, body) => box.union(boxOf(body)), new Box3());

/** Draws a model's scene on a canvas, and only when something has changed. */
export class SceneRenderer {
  readonly modelScene: ModelScene;
  readonly cameraController: CameraController;
  /** This count lets what is laid over the canvas follow each frame. */
  readonly frameCount = new ExternalStore(0);
  readonly #webgl = new WebGLRenderer({ antialias: true });
  readonly #canvas = this.#webgl.domElement;
  readonly #observer = new ResizeObserver(() => this.#resize());
  #frameRequest = 0;

  constructor(container: HTMLElement, meshes: Meshes) {
    this.modelScene = new ModelScene(meshes);
    container.prepend(this.#canvas);
    this.cameraController = new CameraController(this.#canvas, boundsOf(meshes.bodies), () => this.redraw());
    this.#webgl.localClippingEnabled = true;
    this.#canvas.addEventListener('webglcontextrestored', () => this.redraw());
    this.#observer.observe(container);
    this.#resize();
  }

  redraw(): void {
    this.#frameRequest ||= requestAnimationFrame(() => this.#draw());
  }

  /** Returns the pixel of a point, or undefined if it is out of sight. */
  pixelOf(point: Vector3): [x: number, y: number] | undefined {
    const { x, y, z } = point.clone().project(this.cameraController.camera);
    if (Math.abs(x) > 1 || Math.abs(y) > 1 || z > 1) return undefined;
    return [((x + 1) / 2) * this.#canvas.clientWidth, ((1 - y) / 2) * this.#canvas.clientHeight];
  }

  pick(x: number, y: number): { body: MeshBody; point: Vector3 } | undefined {
    const { camera } = this.cameraController;
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const ray = rayThrough((2 * x) / width - 1, 1 - (2 * y) / height, camera);
    camera.setViewOffset(width, height, x - 0.5, y - 0.5, 1, 1);
    const [bodyIndex = -1] = renderBodyIndices(this.#webgl, this.modelScene, camera, 1);
    camera.clearViewOffset();
    const body = this.modelScene.bodies[bodyIndex];
    return body && { body, point: this.modelScene.intersect(ray, bodyIndex) ?? boxOf(body).getCenter(ray.origin) };
  }

  createOcclusionTest(): (point: Vector3) => boolean {
    return createOcclusionTest(this.#webgl, this.modelScene, this.cameraController.camera);
  }

  /** Returns the view as a JPEG image, in base64. */
  snapshot(): string {
    this.#draw();
    const copy = document.createElement('canvas');
    copy.width = Math.min(SNAPSHOT_WIDTH, this.#canvas.width);
    copy.height = Math.round(copy.width / this.cameraController.aspect);
    copy.getContext('2d')?.drawImage(this.#canvas, 0, 0, copy.width, copy.height);
    return copy.toDataURL('image/jpeg', 0.88).replace(/^.*,/, '');
  }

  dispose(): void {
    cancelAnimationFrame(this.#frameRequest);
    this.#frameRequest = -1;
    this.#observer.disconnect();
    for (const part of [this.cameraController, this.modelScene, this.#webgl]) part.dispose();
    this.#webgl.forceContextLoss();
    this.#canvas.remove();
  }

  #resize(): void {
    const { clientWidth, clientHeight } = this.#canvas;
    this.cameraController.aspect = clientWidth / clientHeight || 1;
    this.#webgl.setDrawingBufferSize(clientWidth, clientHeight, Math.min(devicePixelRatio, 2));
    this.#draw();
  }

  #draw(): void {
    this.#frameRequest = 0;
    const { camera } = this.cameraController;
    camera.layers.enable(EDGE_LAYER);
    this.#webgl.setClearColor(BACKGROUND_COLOUR);
    this.#webgl.render(this.modelScene.scene, camera);
    this.frameCount.set(this.frameCount.get() + 1);
  }
}
