import { imageTypeOf } from '../../../../core/images.ts';
import { invalid } from '../../../../core/problem.ts';
import type { StoredImage, Viewpoint } from '../../../../core/schemas/viewpoints.ts';
import { planReaderAt } from '../../../../durable-objects/contracts/bcf-addresses.ts';
import { fileKey } from '../../../../durable-objects/contracts/files.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import { PinSnapshots } from '../../../../formats/bcf/write/pin-snapshots.ts';
import { serveImage } from '../../issues/viewpoints.ts';
import { viewpointActions } from './actions.ts';
import { type BcfApiCall, type BcfEndpoint, get, post, remove, TOPIC } from './endpoint.ts';
import { ViewpointBody, viewpointOf } from './shapes/viewpoint-body.ts';
import { coloringJson, componentsJson, viewpointJson, visibilityJson } from './shapes/viewpoint-json.ts';

const VIEWPOINTS = `${TOPIC}/viewpoints`;
const VIEWPOINT = `${VIEWPOINTS}/:id`;

const viewpointReply = (viewpoint: Viewpoint, { version, principal, withActions }: BcfApiCall): object => ({
  ...viewpointJson(viewpoint, version),
  ...(withActions &&
    version === '3.0' && { authorization: { viewpoint_actions: viewpointActions(principal, viewpoint) } }),
});

const fetchViewpoint = ({ project, params }: BcfApiCall): Promise<Viewpoint> =>
  project.bcfViewpoints.get(params.topic, params.id);

const serveTopicImage = ({ env, params }: BcfApiCall, stored: StoredImage | undefined): Promise<Response> =>
  serveImage(env, { project: params.project, issue: params.topic }, stored);

async function serveSnapshot(call: BcfApiCall): Promise<Response> {
  const { env, project, params } = call;
  const { id, snapshot } = await fetchViewpoint(call);
  const scene = snapshot?.id === id && (await project.bcfViewpoints.scene(params.topic));
  if (!scene) return serveTopicImage(call, snapshot);
  const picture = await new PinSnapshots(planReaderAt(env, { project: params.project })).draw(scene);
  return new Response(picture, { headers: { 'content-type': 'image/png' } });
}

/** Returns no bytes for invalid base64, which is then refused like anything else that is not an image. */
function decodeBase64(base64: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(base64.replace(/^data:[^,]*,/, ''));
  } catch {
    return new Uint8Array();
  }
}

async function createViewpoint(call: BcfApiCall): Promise<object> {
  const { env, project, params } = call;
  const body = await call.body(ViewpointBody);
  const images = new Map<string, Uint8Array>();
  const view = viewpointOf(body, (base64) => {
    const bytes = decodeBase64(base64);
    const type = imageTypeOf(bytes);
    if (!type) throw invalid('invalid-image', 'A snapshot or bitmap must be a PNG or JPEG image, in base64.');
    const id = crypto.randomUUID();
    images.set(fileKey('issueImage', { project: params.project, issue: params.topic, id }), bytes);
    return { id, type, size: bytes.length };
  });
  const hasComponents = view.selection ?? view.coloring ?? view.visibility?.exceptions[0];
  if (call.version === '3.0' && !view.camera && (!view.snapshot || hasComponents))
    throw invalid('invalid', 'A viewpoint needs a camera or a snapshot, and its components need a camera.');
  // The topic must exist: images are deleted with it, even those of a viewpoint that is then refused.
  await project.bcfTopics.get(params.topic);
  await Promise.all([...images].map(([key, bytes]) => fromR2(env.FILES.put(key, bytes))));
  const creation = await call.idempotentCreate(body.guid);
  return viewpointReply(await project.bcfViewpoints.add(params.topic, view, creation), call);
}

export const viewpointEndpoints: BcfEndpoint[] = [
  get(VIEWPOINTS, async (call) =>
    (await call.project.bcfViewpoints.list(call.params.topic)).map((viewpoint) => viewpointReply(viewpoint, call)),
  ),
  post(VIEWPOINTS, createViewpoint),
  get(VIEWPOINT, async (call) => viewpointReply(await fetchViewpoint(call), call)),
  remove(VIEWPOINT, ({ project, params, principal }) =>
    project.issues.removeViewpoint(params.topic, params.id, principal),
  ),
  get(`${VIEWPOINT}/snapshot`, serveSnapshot),
  get(`${VIEWPOINT}/bitmaps/:bitmap`, async (call) => {
    const { bitmaps = [] } = await fetchViewpoint(call);
    return serveTopicImage(call, bitmaps.find((bitmap) => bitmap.image.id === call.params.bitmap)?.image);
  }),
  get(`${VIEWPOINT}/selection`, async (call) => ({
    selection: componentsJson((await fetchViewpoint(call)).selection),
  })),
  get(`${VIEWPOINT}/coloring`, async (call) => ({ coloring: coloringJson(await fetchViewpoint(call)) })),
  get(`${VIEWPOINT}/visibility`, async (call) => ({ visibility: visibilityJson(await fetchViewpoint(call)) })),
];
