import * as z from 'zod';
import { LIMITS } from '../../../../core/limits.ts';
import type { ApiTopic } from '../../../../durable-objects/contracts/bcf.ts';
import { parseQuery } from '../../../../formats/odata/query.ts';
import { streamOf } from '../../../http/stream-of.ts';
import { topicActions } from './actions.ts';
import { type BcfApiCall, type BcfEndpoint, get, PROJECT, post, put, remove, TOPIC } from './endpoint.ts';
import { TOPIC_QUERY } from './shapes/queries.ts';
import { FileBody, fileJson, headerFileOf, TopicBody, topicContentOf, topicJson } from './shapes/topic.ts';
import { Guid } from './shapes/values.ts';

const RelatedBody = z.array(z.object({ related_topic_guid: Guid }));

const relatedJson = (ids: string[]): object[] => ids.map((id) => ({ related_topic_guid: id }));

const topicReply = (topic: ApiTopic, { version, principal, withActions }: BcfApiCall): object => ({
  ...topicJson(topic, version),
  ...(withActions && { authorization: { topic_actions: topicActions(principal, topic.issue) } }),
});

/** A list has no pages unless the client asks for them, so a long one is written as it is read. */
async function listTopics(call: BcfApiCall): Promise<object[] | Response> {
  const { bcfTopics } = call.project;
  const ids = await bcfTopics.search(parseQuery(call.query, TOPIC_QUERY));
  async function nextBatch(): Promise<object[]> {
    const topics = await bcfTopics.getMany(ids.slice(0, LIMITS.pageSize));
    ids.splice(0, topics.length);
    return topics.flatMap((topic) => (topic ? topicReply(topic, call) : []));
  }
  async function* jsonPieces(first: object[]): AsyncGenerator<string> {
    let separator = '';
    yield '[';
    for (let topics = first; topics.length || ids.length; topics = ids.length ? await nextBatch() : [])
      for (const topic of topics) {
        yield separator + JSON.stringify(topic);
        separator = ',';
      }
    yield ']';
  }
  const first = await nextBatch();
  return ids.length
    ? new Response(streamOf(jsonPieces(first)), { headers: { 'content-type': 'application/json' } })
    : first;
}

export const topicEndpoints: BcfEndpoint[] = [
  get(`${PROJECT}/topics`, listTopics),
  post(`${PROJECT}/topics`, async (call) => {
    const body = await call.body(TopicBody);
    const creation = await call.idempotentCreate(body.guid);
    return topicReply(await call.project.bcfTopics.create(topicContentOf(body), creation), call);
  }),
  get(TOPIC, async (call) => topicReply(await call.project.bcfTopics.get(call.params.topic), call)),
  put(TOPIC, async (call) => {
    const content = topicContentOf(await call.body(TopicBody));
    return topicReply(await call.project.bcfTopics.replace(call.params.topic, content, call.principal), call);
  }),
  remove(TOPIC, ({ project, params, principal }) => project.issues.remove(params.topic, principal)),

  get(`${TOPIC}/files`, async ({ project, params, version }) =>
    (await project.bcfTopics.files(params.topic)).map((file) => fileJson(file, version)),
  ),
  put(`${TOPIC}/files`, async ({ project, params, principal, version, body }) => {
    const given = (await body(z.array(FileBody))).map(headerFileOf);
    return (await project.bcfTopics.setFiles(params.topic, given, principal)).map((file) => fileJson(file, version));
  }),
  get(`${TOPIC}/related_topics`, async ({ project, params }) =>
    relatedJson((await project.bcfTopics.get(params.topic)).extras.relatedTopics),
  ),
  put(`${TOPIC}/related_topics`, async ({ project, params, body }) => {
    const ids = (await body(RelatedBody)).map((related) => related.related_topic_guid);
    return relatedJson(await project.bcfTopics.setRelated(params.topic, ids));
  }),
];
