import * as z from 'zod';
import { withoutUndefined } from '../../../../core/json.ts';
import { formatBytes, LIMITS } from '../../../../core/limits.ts';
import { idTaken, invalid, notFound, tooLarge } from '../../../../core/problem.ts';
import { Name, parse, Text } from '../../../../core/schemas/common.ts';
import { fileKey } from '../../../../durable-objects/contracts/files.ts';
import { fromR2 } from '../../../../durable-objects/platform/r2.ts';
import type { DocumentReference, TopicAttachment } from '../../../../formats/bcf/topic.ts';
import { download } from '../../../http/download.ts';
import { storeBody } from '../../../http/store-body.ts';
import { type BcfApiCall, type BcfEndpoint, get, PROJECT, post, put, TOPIC } from './endpoint.ts';
import { Guid, optional } from './shapes/values.ts';

const REFERENCES = `${TOPIC}/document_references`;

const ReferenceBody = z
  .object({ guid: optional(Guid), document_guid: optional(Guid), url: optional(Text), description: optional(Text) })
  .refine((body) => !body.document_guid !== !body.url, 'give either document_guid or url');

const referenceOf = (body: z.infer<typeof ReferenceBody>): Omit<DocumentReference, 'id'> =>
  withoutUndefined({ document: body.document_guid, url: body.url, description: body.description });

const referenceJson = ({ id, document, url, description }: DocumentReference): object => ({
  guid: id,
  document_guid: document,
  url,
  description,
});

const documentJson = ({ id, filename }: TopicAttachment): object => ({ guid: id, filename });

function filenameIn(disposition: string): string {
  const encoded = /filename\*\s*=\s*utf-8'[^']*'([^;\s]+)/i.exec(disposition)?.[1];
  const [, quoted, plain] = /filename\s*=\s*(?:"([^"]*)"|([^;]+))/i.exec(disposition) ?? [];
  const name = encoded
    ? new URLSearchParams(`name=${encoded.replace(/[+&]/g, encodeURIComponent)}`).get('name')
    : (quoted ?? plain);
  if (!name?.trim())
    throw invalid('invalid', 'Name the file in the header `Content-Disposition: attachment; filename="…"`.');
  return parse(Name, name.trim());
}

async function uploadDocument({ request, env, project, params, query, idempotentCreate }: BcfApiCall): Promise<object> {
  const filename = filenameIn(request.headers.get('content-disposition') ?? '');
  const { id, key } = await idempotentCreate(parse(optional(Guid), query.guid));
  const [existing] = await project.bcfAttachments.find([id]);
  if (existing && !(key && existing.filename === filename)) throw idTaken('document', id);
  if (!existing) {
    const overLimit = tooLarge(`A document may be at most ${formatBytes(LIMITS.bcfBytes)}.`);
    await storeBody(request, {
      bucket: env.FILES,
      key: fileKey('bcfDocument', { project: params.project, id }),
      limit: LIMITS.bcfBytes,
      overLimit,
    });
    await project.bcfAttachments.add({ id, filename }, { listed: true });
  }
  return documentJson({ id, filename });
}

async function serveDocument({ env, project, params }: BcfApiCall, id: string): Promise<Response> {
  const { filename } = await project.bcfAttachments.get(id);
  const file = await fromR2(env.FILES.get(fileKey('bcfDocument', { project: params.project, id })));
  if (!file) throw notFound('document', id);
  return download(file.body, filename, 'application/octet-stream');
}

export const documentEndpoints: BcfEndpoint[] = [
  get(`${PROJECT}/documents`, async ({ project }) =>
    (await project.bcfAttachments.list({ listedOnly: false })).map(documentJson),
  ),
  post(`${PROJECT}/documents`, uploadDocument),
  get(`${PROJECT}/documents/:id`, (call) => serveDocument(call, call.params.id)),
  get(`${TOPIC}/snippet`, async (call) => {
    const { snippet } = (await call.project.bcfTopics.get(call.params.topic)).extras;
    if (!snippet?.document) throw notFound('snippet file of the topic', call.params.topic);
    return serveDocument(call, snippet.document);
  }),
  get(REFERENCES, async ({ project, params }) =>
    (await project.bcfTopics.get(params.topic)).extras.documents.map(referenceJson),
  ),
  post(REFERENCES, async ({ project, params, body, idempotentCreate }) => {
    const given = await body(ReferenceBody);
    return referenceJson(
      await project.bcfTopics.addDocument(params.topic, referenceOf(given), await idempotentCreate(given.guid)),
    );
  }),
  put(`${REFERENCES}/:id`, async ({ project, params, body }) => {
    const reference = { ...referenceOf(await body(ReferenceBody)), id: params.id };
    return referenceJson(await project.bcfTopics.replaceDocument(params.topic, reference));
  }),
];
