import { imageTypeOf } from '../../../core/images.ts';
import { invalid, notFound } from '../../../core/problem.ts';
import { NewViewpoint, type StoredImage, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import { fileKey } from '../../../durable-objects/contracts/files.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { fromR2 } from '../../../durable-objects/platform/r2.ts';
import { PROJECT_PATH, type Route, route } from '../../http/route.ts';

const VIEWPOINTS_PATH = `${PROJECT_PATH}/issues/{issue}/viewpoints` as const;

interface IssueAddress {
  project: string;
  issue: string;
}

async function storeImage(env: Env, address: IssueAddress, base64: string): Promise<StoredImage> {
  const bytes = Uint8Array.fromBase64(base64);
  const type = imageTypeOf(bytes);
  if (!type) throw invalid('invalid-snapshot', 'snapshot must be a PNG or JPEG image, in base64.');
  const id = crypto.randomUUID();
  await fromR2(env.FILES.put(fileKey('issueImage', { ...address, id }), bytes));
  return { id, type, size: bytes.length };
}

/** Stores a viewpoint with its snapshot. If the issue already has one with this id, it returns that one. */
async function addViewpoint(
  env: Env,
  address: IssueAddress,
  { snapshot: base64, ...view }: NewViewpoint & { id: string },
  author: string,
): Promise<Viewpoint> {
  const project = projectAt(env, address);
  const existing = (await project.issues.get(address.issue)).viewpoints.find(({ id }) => id === view.id);
  if (existing) return existing;
  // If the next step fails no row names the image, but it lies under the issue's prefix and is deleted with it.
  const snapshot = base64 === undefined ? undefined : await storeImage(env, address, base64);
  return project.viewpoints.add(
    address.issue,
    { ...view, snapshot, author, createdAt: new Date().toISOString() },
    { id: author },
  );
}

export async function serveImage(env: Env, address: IssueAddress, image: StoredImage | undefined): Promise<Response> {
  const file = image && (await fromR2(env.FILES.get(fileKey('issueImage', { ...address, id: image.id }))));
  if (!image || !file) throw notFound('image of the issue', address.issue);
  return new Response(file.body, { headers: { 'content-type': image.type, 'cache-control': 'private, max-age=3600' } });
}

export const viewpointRoutes: Route[] = [
  route({
    id: 'createViewpoint',
    method: 'post',
    path: VIEWPOINTS_PATH,
    summary: 'Add a viewpoint to an issue',
    access: 'reviewer',
    body: NewViewpoint,
    example: {
      camera: { kind: 'perspective', position: [4, -6, 1.6], direction: [0, 1, 0], up: [0, 0, 1], fieldOfView: 60 },
      selection: [{ id: '17mSTWO6bIkfKItk1pzPEj' }],
    },
    reply: Viewpoint,
    handle: ({ env, params, body, principal, operation }) =>
      addViewpoint(env, params, { ...body, id: body.id ?? operation }, principal.user.id),
  }),
  route({
    id: 'getSnapshot',
    method: 'get',
    path: `${VIEWPOINTS_PATH}/{viewpoint}/snapshot`,
    summary: "Get a viewpoint's snapshot",
    access: 'viewer',
    returns: ['image/png', 'image/jpeg'],
    handle: async ({ env, project, params }) =>
      serveImage(env, params, (await project.viewpoints.get(params.issue, params.viewpoint)).snapshot),
  }),
  route({
    id: 'deleteViewpoint',
    method: 'delete',
    path: `${VIEWPOINTS_PATH}/{viewpoint}`,
    summary: 'Delete a viewpoint, as its author or an admin',
    access: 'reviewer',
    handle: ({ project, params, principal }) =>
      project.issues.removeViewpoint(params.issue, params.viewpoint, principal),
  }),
];
