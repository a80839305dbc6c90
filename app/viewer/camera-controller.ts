import { type Box3, MathUtils, OrthographicCamera, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

export interface CameraPose {
  position: Vector3;
  target: Vector3;
  fieldOfView?: number;
  /** The scale is the height of an orthogonal view, in metres. */
  scale?: number;
}

const FIELD_OF_VIEW = 38;
/** The camera first looks from the south-east and above. */
const INITIAL_DIRECTION = new Vector3(-0.52, 0.72, -0.46).normalize();

/** A view into the rooms is at most this many radians from straight down. */
const OVERHEAD_ANGLE = 0.7;

/** Holds the camera, and moves it for the pointer, the keys and the buttons. Z is up. */
export class CameraController {
  readonly #controls: OrbitControls;
  readonly #perspective = new PerspectiveCamera(FIELD_OF_VIEW);
  readonly #orthogonal = new OrthographicCamera();
  readonly #modelSphere: Sphere;
  aspect = 1;

  constructor(canvas: HTMLElement, modelBounds: Box3, onMove: () => void) {
    this.#modelSphere = modelBounds.getBoundingSphere(new Sphere());
    for (const camera of [this.#perspective, this.#orthogonal]) camera.up.set(0, 0, 1);
    this.#perspective.position.copy(INITIAL_DIRECTION).negate();
    this.#controls = new OrbitControls(this.#perspective, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener('change', onMove);
  }

  /** Returns the camera, with its aspect fitted to the canvas and its near and far planes to the model. */
  get camera(): PerspectiveCamera | OrthographicCamera {
    const camera = this.#controls.object as PerspectiveCamera | OrthographicCamera;
    const distance = camera.position.distanceTo(this.#modelSphere.center);
    camera.far = distance + this.#modelSphere.radius + 1;
    camera.near = Math.max(
      0.05,
      camera.position.distanceTo(this.#controls.target) / 200,
      distance - this.#modelSphere.radius - 1,
    );
    if (camera instanceof PerspectiveCamera) camera.aspect = this.aspect;
    else Object.assign(camera, { left: -this.aspect / 2, right: this.aspect / 2, top: 0.5, bottom: -0.5 });
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    return camera;
  }

  get pose(): CameraPose {
    const { camera } = this;
    const lens = camera instanceof PerspectiveCamera ? { fieldOfView: camera.fov } : { scale: 1 / camera.zoom };
    return { position: camera.position.clone(), target: this.#controls.target.clone(), ...lens };
  }

  set pose({ position, target, fieldOfView = FIELD_OF_VIEW, scale }: CameraPose) {
    this.#perspective.fov = fieldOfView;
    this.#orthogonal.zoom = 1 / (scale ?? 1);
    this.#controls.object = scale ? this.#orthogonal : this.#perspective;
    this.#controls.object.position.copy(position);
    this.#controls.target.copy(target);
    this.#controls.update();
  }

  /** Moves the camera, without turning it, until every corner of the box is in sight. */
  frame(box: Box3): void {
    if (box.isEmpty()) return;
    const target = box.getCenter(new Vector3());
    const { quaternion } = this.camera;
    const slope = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2)) * 0.86;
    const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => {
      const corner = new Vector3(
        box[bits & 1 ? 'max' : 'min'].x,
        box[bits & 2 ? 'max' : 'min'].y,
        box[bits & 4 ? 'max' : 'min'].z,
      );
      const { x, y, z } = corner.sub(target).applyQuaternion(quaternion.clone().invert());
      return z + Math.max(Math.abs(x) / this.aspect, Math.abs(y)) / slope;
    });
    this.pose = {
      target,
      position: new Vector3(0, 0, Math.max(3, ...distances)).applyQuaternion(quaternion).add(target),
    };
  }

  /** Raises the camera until it can see over the walls into the rooms. */
  lookDown(): void {
    this.#controls.rotateUp(Math.max(0, this.#controls.getPolarAngle() - OVERHEAD_ANGLE));
  }

  zoom(factor: number): void {
    const { position, target, scale, fieldOfView } = this.pose;
    this.pose = scale
      ? { position, target, scale: scale / factor }
      : { position: position.lerp(target, 1 - 1 / factor), target, fieldOfView };
  }

  /** Turns the camera about its target, as a drag by this many pixels would. */
  orbit(x: number, y: number): void {
    this.#controls.rotateLeft(x / 300);
    this.#controls.rotateUp(y / 300);
  }

  dispose(): void {
    this.#controls.dispose();
  }
}
