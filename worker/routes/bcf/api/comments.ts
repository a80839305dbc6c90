import * as z from 'zod';
import { withoutUndefined } from '../../../../core/json.ts';
import { Text } from '../../../../core/schemas/common.ts';
import type { Comment, NewComment } from '../../../../core/schemas/issues.ts';
import { parseQuery } from '../../../../formats/odata/query.ts';
import { applyQuery } from '../../../../formats/odata/select.ts';
import { commentActions } from './actions.ts';
import { type BcfApiCall, type BcfEndpoint, get, post, put, remove, TOPIC } from './endpoint.ts';
import { COMMENT_QUERY } from './shapes/queries.ts';
import { Guid, optional } from './shapes/values.ts';

const COMMENTS = `${TOPIC}/comments`;

const CommentBody = z
  .object({ guid: optional(Guid), comment: Text.nullish(), viewpoint_guid: optional(Guid) })
  .refine((body) => body.comment?.trim() || body.viewpoint_guid, 'a comment needs text in `comment`, or a viewpoint');

const commentFieldsOf = (body: z.infer<typeof CommentBody>): NewComment =>
  withoutUndefined({ text: body.comment ?? '', viewpoint: body.viewpoint_guid });

const commentReply = (comment: Comment, { principal, withActions }: BcfApiCall): object => ({
  guid: comment.id,
  topic_guid: comment.issue,
  date: comment.createdAt,
  author: comment.author,
  comment: comment.text,
  viewpoint_guid: comment.viewpoint,
  modified_date: comment.updatedAt,
  modified_author: comment.updatedBy,
  ...(withActions && { authorization: { comment_actions: commentActions(principal, comment) } }),
});

export const commentEndpoints: BcfEndpoint[] = [
  get(COMMENTS, async (call) => {
    const query = parseQuery(call.query, COMMENT_QUERY);
    const candidates = (await call.project.bcfComments.list(call.params.topic)).map((comment) => ({
      row: { author: comment.author, date: new Date(comment.createdAt).toISOString() },
      result: commentReply(comment, call),
    }));
    return applyQuery(candidates, query);
  }),
  post(COMMENTS, async (call) => {
    const body = await call.body(CommentBody);
    const creation = await call.idempotentCreate(body.guid);
    return commentReply(await call.project.bcfComments.add(call.params.topic, commentFieldsOf(body), creation), call);
  }),
  get(`${COMMENTS}/:id`, async (call) =>
    commentReply(await call.project.bcfComments.get(call.params.topic, call.params.id), call),
  ),
  put(`${COMMENTS}/:id`, async (call) => {
    const { project, params, principal } = call;
    const fields = commentFieldsOf(await call.body(CommentBody));
    return commentReply(await project.bcfComments.replace(params.topic, params.id, fields, principal), call);
  }),
  remove(`${COMMENTS}/:id`, ({ project, params, principal }) =>
    project.issues.removeComment(params.topic, params.id, principal),
  ),
];
