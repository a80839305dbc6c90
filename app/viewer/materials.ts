import { type DataTexture, DoubleSide, NoBlending, type Plane, ShaderMaterial } from 'three';
import type { MeshBatch } from './meshing/messages.ts';

/**
 * Each body has one texel.
 * An alpha of 0 hides the body, 1 gives it the texel's colour, and any other keeps its own.
 */
const VERTEX_SHADER = `
  uniform sampler2D appearances;
  attribute float bodyIndex;
  attribute vec4 colour;
  flat varying float vBodyIndex;
  varying vec4 vColour;
  varying vec3 vPosition;
  #include <clipping_planes_pars_vertex>
  void main() {
    int width = textureSize(appearances, 0).x;
    vec4 appearance = texelFetch(appearances, ivec2(int(bodyIndex) % width, int(bodyIndex) / width), 0);
    vec3 muted = mix(colour.rgb, vec3(0.97, 0.96, 0.94), 0.38);
    vColour = appearance.a == 1.0 ? vec4(appearance.rgb, max(colour.a, 0.4)) : vec4(muted, colour.a);
    vBodyIndex = bodyIndex;
    vPosition = position;
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    gl_Position = appearance.a == 0.0 ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * mvPosition;
    #include <clipping_planes_vertex>
  }`;

const fragmentShaderWith = (colour: string): string => `
  flat varying float vBodyIndex;
  varying vec4 vColour;
  varying vec3 vPosition;
  #include <clipping_planes_pars_fragment>
  void main() {
    #include <clipping_planes_fragment>
    ${colour}
  }`;

/** The normal comes from the face itself, so it faces the camera however the file wound its triangles. */
const SHADED_COLOUR = `
  vec3 normal = normalize(cross(normalize(dFdx(vPosition)), normalize(dFdy(vPosition))));
  float light = 0.83 + 0.13 * normal.z + 0.12 * dot(normal, vec3(0.25, -0.85, 0.45));
  gl_FragColor = vec4(min(vColour.rgb, 0.9) * light, vColour.a);`;

const EDGE_COLOUR = 'gl_FragColor = vec4(vColour.rgb * 0.3, 0.5);';

const PICKING_COLOUR = `
  int number = int(vBodyIndex) + 1;
  gl_FragColor = vec4(number & 255, (number >> 8) & 255, number >> 16, 255) / 255.0;`;

export type Materials = Record<MeshBatch['kind'] | 'picking', ShaderMaterial>;

export function createMaterials(appearances: DataTexture, clippingPlanes: Plane[]): Materials {
  const shared = {
    uniforms: { appearances: { value: appearances } },
    vertexShader: VERTEX_SHADER,
    clipping: true,
    clippingPlanes,
  };
  const faces = { ...shared, side: DoubleSide, polygonOffset: true, polygonOffsetUnits: 1 };
  const translucent = { transparent: true, depthWrite: false };
  return {
    solid: new ShaderMaterial({ ...faces, polygonOffsetFactor: 1, fragmentShader: fragmentShaderWith(SHADED_COLOUR) }),
    clear: new ShaderMaterial({ ...faces, ...translucent, fragmentShader: fragmentShaderWith(SHADED_COLOUR) }),
    edges: new ShaderMaterial({ ...shared, ...translucent, fragmentShader: fragmentShaderWith(EDGE_COLOUR) }),
    picking: new ShaderMaterial({ ...faces, blending: NoBlending, fragmentShader: fragmentShaderWith(PICKING_COLOUR) }),
  };
}
