import { imageTypeOf } from '../../../../core/images.ts';
import { invalid } from '../../../../core/problem.ts';
import type { StoredImage, Viewpoint } from '../../../../core/schemas/viewpoints.ts';
import { planReaderAt } from '../../../../durable-objects/contracts/bcf-addresses.ts';
import { fileKey } from '../../../../durable-objects/contracts/files.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import { PinSnapshots } from '../../../../formats/bcf/write/pin-snapshots.ts';
import { serveImage } from '../../issues/viewpoints.ts';
import { viewpointActions } from './actions.ts';
import { type Call, type Endpoint, get, post, remove, TOPIC } from './endpoint.ts';
import { ViewpointBody, viewOf } from './shapes/viewpoint-body.ts';
import { coloringJson, componentsJson, viewpointJson, visibilityJson } from './shapes/viewpoint-json.ts';

const VIEWPOINTS = `${TOPIC}/viewpoints`;
const VIEWPOINT = `${VIEWPOINTS}/:id`;

const reply = (viewpoint: Viewpoint, { version, principal, withActions }: Call): object => ({
  ...viewpointJson(viewpoint, version),
  ...(withActions &&
    version === '3.0' && { authorization: { viewpoint_actions: viewpointActions(principal, viewpoint) } }),
});

const viewpointIn = ({ project, params }: Call): Promise<Viewpoint> =>
  project.bcfViewpoints.get(params.topic, params.id);

const image = ({ env, params }: Call, stored: StoredImage | undefined): Promise<Response> =>
  serveImage(env, { project: params.project, issue: params.topic }, stored);

async function serveSnapshot(call: Call): Promise<Response> {
  const { env, project, params } = call;
  const { id, snapshot } = await viewpointIn(call);
  const scene = snapshot?.id === id && (await project.bcfViewpoints.scene(params.topic));
  if (!scene) return image(call, snapshot);
  const picture = await new PinSnapshots(planReaderAt(env, { project: params.project })).of(scene);
  return new Response(picture, { headers: { 'content-type': 'image/png' } });
}

function decoded(base64: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(base64.replace(/^data:[^,]*,/, ''));
  } catch {
    return new Uint8Array();
  }
}

async function createViewpoint(call: Call): Promise<object> {
  const { env, project, params } = call;
  const body = await call.body(ViewpointBody);
  const images = new Map<string, Uint8Array>();
  const view = viewOf(body, (base64) => {
    const bytes = decoded(base64);
    const type = imageTypeOf(bytes);
    if (!type) throw invalid('invalid-image', 'A snapshot or bitmap must be a PNG or JPEG image, in base64.');
    const id = crypto.randomUUID();
    images.set(fileKey('issueImage', { project: params.project, issue: params.topic, id }), bytes);
    return { id, type, size: bytes.length };
  });
  const hasComponents = view.selection ?? view.coloring ?? view.visibility?.exceptions[0];
  if (call.version === '3.0' && !view.camera && (!view.snapshot || hasComponents))
    throw invalid('invalid', 'A viewpoint needs a camera or a snapshot, and its components need a camera.');
  // Images lie under their topic and go with it, even if the viewpoint is then refused.
  await project.bcfTopics.get(params.topic);
  await Promise.all([...images].map(([key, bytes]) => fromR2(env.FILES.put(key, bytes))));
  return reply(await project.bcfViewpoints.add(params.topic, view, await call.making(body.guid)), call);
}

export const viewpointEndpoints: Endpoint[] = [
  get(VIEWPOINTS, async (call) =>
    (await call.project.bcfViewpoints.list(call.params.topic)).map((viewpoint) => reply(viewpoint, call)),
  ),
  post(VIEWPOINTS, createViewpoint),
  get(VIEWPOINT, async (call) => reply(await viewpointIn(call), call)),
  remove(VIEWPOINT, ({ project, params, principal }) =>
    project.issues.removeViewpoint(params.topic, params.id, principal),
  ),
  get(`${VIEWPOINT}/snapshot`, serveSnapshot),
  get(`${VIEWPOINT}/bitmaps/:bitmap`, async (call) => {
    const { bitmaps = [] } = await viewpointIn(call);
    return image(call, bitmaps.find((bitmap) => bitmap.image.id === call.params.bitmap)?.image);
  }),
  get(`${VIEWPOINT}/selection`, async (call) => ({ selection: componentsJson((await viewpointIn(call)).selection) })),
  get(`${VIEWPOINT}/coloring`, async (call) => ({ coloring: coloringJson(await viewpointIn(call)) })),
  get(`${VIEWPOINT}/visibility`, async (call) => ({ visibility: visibilityJson(await viewpointIn(call)) })),
];
