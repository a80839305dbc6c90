import { sampleBuilding } from '../sample-building/index.ts';
import { type ServiceProcess, waitFor } from './service.ts';
import type { StubServer } from './stub-server.ts';

export interface StoredData {
  /** The project and the model are given by their paths in the API. */
  project: string;
  model: string;
  /** The ids are grouped by the name of the path parameter that they fit. */
  ids: Record<string, string[]>;
  tokens: { valid: string; revoked: string };
  /** A second project holds the work that is under way when the service is killed. */
  busy: { project: string; model: string; webhookSecret: string | undefined };
}

export const CREDENTIAL = 'credential-for-the-tracker';
export const FIRST_ISSUE = [{ title: 'Tür zu schmal 🚪', labels: ['doors'] }, { 'idempotency-key': 'first' }] as const;

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==';
const IDS = `<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>Rooms</title></info><specifications>
  <specification name="Rooms are described" ifcVersion="IFC4">
    <applicability maxOccurs="unbounded"><entity><name><simpleValue>IFCSPACE</simpleValue></name></entity></applicability>
    <requirements><attribute><name><simpleValue>Description</simpleValue></name></attribute></requirements>
  </specification></specifications></ids>`;

const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);

async function addTokens(service: ServiceProcess, project: string): Promise<StoredData['tokens']> {
  const mint = (id: string): Promise<{ id: string; token: string }> =>
    service.json('POST', `${project}/tokens`, { user: { id, name: id }, role: 'editor', expiresIn: 86_400 });
  const [valid, revoked] = [await mint('ana'), await mint('ben')];
  await service.json('DELETE', `${project}/tokens/${revoked.id}`);
  return { valid: valid.token, revoked: revoked.token };
}

/** Adds edits that the second revision leaves pending, applied and orphaned, a conflict, and one in the history. */
async function addEdits(service: ServiceProcess, model: string): Promise<string[]> {
  const objects = await service.items<{ id: string; longName?: string }>(`${model}/objects?class=IfcSpace`);
  const furniture = idsOf(await service.items(`${model}/objects?class=IfcFurniture`));
  const cafe = objects.find(({ longName }) => longName === 'Café')?.id as string;
  const occupancy = { object: cafe, set: 'Pset_SpaceOccupancyRequirements' };
  const batches = [
    [{ ...occupancy, name: 'OccupancyNumber', value: 26 }],
    [{ ...occupancy, name: 'OccupancyNumber', value: 28 }],
    [{ object: cafe, set: 'Pset_SpaceCommon', name: 'IsExternal', remove: true }],
    ...['oak', 'ash'].map((value) => [{ object: cafe, set: 'Own', name: 'Wood', value, replaces: [] }]),
    furniture.map((object) => ({ object, set: 'Own', name: 'Price', value: 99.5 })),
  ];
  for (const edits of batches) await service.json('POST', `${model}/edits`, { edits });
  return [cafe, ...furniture.slice(0, 1)];
}

async function addIssues(service: ServiceProcess, project: string, pin: object): Promise<Record<string, string[]>> {
  const issues = `${project}/issues`;
  const { id } = await service.json('POST', issues, ...FIRST_ISSUE);
  await service.json('PATCH', `${issues}/${id}`, { pin, status: 'in-progress', assignee: 'ana', due: '2030-01-31' });
  await service.json('POST', `${issues}/${id}/comments`, { text: 'Two lines\nof text' });
  const camera = { kind: 'perspective', position: [1, 2, 3], direction: [1, 0, 0], up: [0, 0, 1], fieldOfView: 60 };
  const viewpoint = await service.json('POST', `${issues}/${id}/viewpoints`, { camera, snapshot: PIXEL });
  await service.json('DELETE', `${issues}/${(await service.json('POST', issues, { title: 'Withdrawn' })).id}`);
  if (service.hasRoute('/bcf'))
    await service.json('POST', `${project}/bcf`, await (await service.send('GET', `${project}/bcf`)).blob());
  return { issue: [id], viewpoint: [viewpoint.id] };
}

async function addRequirements(service: ServiceProcess, project: string): Promise<void> {
  await service.json('PUT', `${project}/requirements?issues=storey`, IDS);
  await waitFor('the kept IDS file to run', async () => {
    const runs = await service.items<{ status: string }>(`${project}/requirements/results`);
    return runs.length && runs.every(({ status }) => status !== 'running');
  });
}

async function addTrash(service: ServiceProcess, project: string): Promise<void> {
  const issue = await service.json('POST', `${project}/issues`, { title: 'In the trash' });
  await service.json('POST', `${project}/issues/${issue.id}/comments`, { text: 'Kept with it' });
  await service.json('POST', `${project}/issues/${issue.id}/trash`, {});
  const model = await service.json('POST', `${project}/models`, { name: 'In the trash' });
  await service.json('POST', `${project}/models/${model.id}/trash`, {});
}

/** Adds a withdrawn edit, one that came back through it, and a deleted revision. */
async function addWithdrawn(service: ServiceProcess, model: string, object: string): Promise<void> {
  const edit = { object, set: 'Pset_SpaceOccupancyRequirements', name: 'OccupancyNumber', value: 99 };
  const { edits } = await service.json<{ edits: { id: string }[] }>('POST', `${model}/edits`, { edits: [edit] });
  await service.json('POST', `${model}/edits/withdraw`, { ids: idsOf(edits) });
  await service.json('DELETE', `${model}/revisions/${await service.uploadRevision(model, 'no IFC either')}`);
}

const addWebhook = (
  service: ServiceProcess,
  project: string,
  { url }: StubServer,
): Promise<{ id: string; secret: string }> =>
  service.json('POST', `${project}/webhooks`, { url: `${url}/events`, events: ['issue.created'] });

/** Adds a webhook and a tracker, and waits until nothing is left to send, so that the answers stay as they are. */
async function addOutbound(service: ServiceProcess, project: string, stub: StubServer): Promise<StoredData['ids']> {
  const webhook = await addWebhook(service, project, stub);
  const settings = { kind: 'github', target: 'acme/library', credential: CREDENTIAL, baseUrl: stub.url };
  const tracker = await service.json('POST', `${project}/trackers`, settings);
  const issue = await service.json('POST', `${project}/issues`, { title: 'Mirrored' });
  await waitFor('the mirror', async () => {
    const { links } = await service.json<{ links: object[] }>('GET', `${project}/issues/${issue.id}`);
    return links.length && !(await service.items(`${project}/trackers/${tracker.id}/tasks`)).length;
  });
  const delivery = await waitFor('the delivery', async () => {
    const deliveries = await service.items<{ id: string; state: string }>(
      `${project}/webhooks/${webhook.id}/deliveries`,
    );
    return deliveries.find(({ state }) => state === 'delivered');
  });
  return { webhook: [webhook.id], tracker: [tracker.id], delivery: [delivery.id] };
}

async function addModel(
  service: ServiceProcess,
): Promise<Record<'project' | 'projectId' | 'model' | 'modelId', string>> {
  const projectId = (await service.json('POST', '/v1/projects', { name: 'Bücherei' })).id;
  const project = `/v1/projects/${projectId}`;
  const modelId = (await service.json('POST', `${project}/models`, { name: 'Architecture' })).id;
  return { project, projectId, model: `${project}/models/${modelId}`, modelId };
}

/** Stores some of everything that the running code can store. A new kind of data gets a step here. */
export async function fill(service: ServiceProcess, stub: StubServer): Promise<StoredData> {
  const { project, projectId, model, modelId } = await addModel(service);
  const second = await addModel(service);
  const tokens = await addTokens(service, project);

  const revision = [await service.uploadRevision(model, sampleBuilding())];
  const object = await addEdits(service, model);
  const issues = await addIssues(service, project, { model: modelId, space: object[0] });
  revision.push(
    await service.uploadRevision(model, sampleBuilding({ revision: 2 })),
    await service.uploadRevision(model, 'no IFC'),
  );
  const storey = idsOf(await service.items(`${model}/objects?class=IfcBuildingStorey`));
  const upload = [(await service.json('POST', `${model}/uploads`, { filename: 'half.ifc' })).id];
  await service.json('PUT', `${model}/uploads/${upload[0]}/parts/1`, sampleBuilding());

  if (service.hasRoute('/withdraw')) await addWithdrawn(service, model, object[0] as string);
  if (service.hasRoute('/trash')) await addTrash(service, project);
  if (service.hasRoute('/requirements')) await addRequirements(service, project);
  const outbound = service.hasRoute('/trackers') ? await addOutbound(service, project, stub) : undefined;
  const webhookSecret = outbound && (await addWebhook(service, second.project, stub)).secret;
  const ids = { project: [projectId], model: [modelId], revision, object, storey, upload, ...issues, ...outbound };
  return { project, model, ids, tokens, busy: { ...second, webhookSecret } };
}
