import * as z from 'zod';
import { withoutUndefined } from '../../../../../core/json.ts';
import type { BcfVersion } from '../../../../../core/schemas/bcf.ts';
import { Name, Text } from '../../../../../core/schemas/common.ts';
import { NewIssue } from '../../../../../core/schemas/issues.ts';
import type { ApiTopic, TopicContent } from '../../../../../durable-objects/contracts/bcf.ts';
import type { HeaderFile, Snippet } from '../../../../../formats/bcf/topic.ts';
import { MAX_LABELS, timeFrom } from '../../../../../formats/bcf/values.ts';
import { Guid, listOf, optional, Time } from './values.ts';

export const TopicBody = z.object({
  guid: optional(Guid),
  title: NewIssue.shape.title,
  description: Text.nullish(),
  topic_status: optional(Name),
  topic_type: optional(Name),
  priority: optional(Name),
  assigned_to: optional(Name),
  due_date: optional(Time),
  labels: listOf(Name).refine((labels) => labels.length <= MAX_LABELS, `a topic has at most ${MAX_LABELS} labels`),
  modified_date: optional(Time).catch(undefined),
  stage: optional(Name),
  index: optional(z.int32()),
  reference_links: listOf(Text),
  bim_snippet: optional(
    z.object({ snippet_type: optional(Name), reference: optional(Text), reference_schema: optional(Text) }),
  ),
});

/** A body stands for the whole topic: what it leaves out is emptied, except the status, which cannot be. */
export function topicContentOf(body: z.infer<typeof TopicBody>): TopicContent {
  const { snippet_type: type = 'Unknown', reference: url, reference_schema: schema } = body.bim_snippet ?? {};
  return {
    fields: {
      title: body.title,
      description: body.description ?? '',
      status: body.topic_status,
      type: body.topic_type ?? null,
      priority: body.priority ?? null,
      assignee: body.assigned_to ?? null,
      due: body.due_date ?? null,
      labels: [...new Set(body.labels)],
    },
    extras: {
      stage: body.stage,
      index: body.index,
      referenceLinks: body.reference_links,
      snippet: url ? { type, url, schema } : undefined,
    },
    readAt: body.modified_date,
  };
}

const snippetJson = ({ type, url, document, schema }: Snippet): object => ({
  snippet_type: type,
  is_external: !document,
  reference: document ?? url ?? '',
  reference_schema: schema ?? '',
});

export const topicJson = ({ issue, extras, modifiedAt }: ApiTopic, version: BcfVersion): object => ({
  guid: issue.id,
  ...(version === '3.0' && { server_assigned_id: String(issue.number) }),
  title: issue.title,
  description: issue.description,
  topic_status: issue.status,
  topic_type: issue.type,
  priority: issue.priority,
  assigned_to: issue.assignee,
  due_date: issue.due && timeFrom(issue.due),
  labels: issue.labels,
  stage: extras.stage ?? null,
  index: extras.index,
  reference_links: extras.referenceLinks,
  bim_snippet: extras.snippet && snippetJson(extras.snippet),
  creation_date: issue.createdAt,
  creation_author: issue.author,
  modified_date: modifiedAt,
  modified_author: issue.updatedBy,
});

export const FileBody = z.object({
  ifc_project: optional(Name),
  ifc_spatial_structure_element: optional(Name),
  filename: optional(Text),
  file_name: optional(Text),
  date: optional(Time),
  reference: optional(Text),
});

export const headerFileOf = (body: z.infer<typeof FileBody>): HeaderFile =>
  withoutUndefined({
    ifcProject: body.ifc_project,
    spatialElement: body.ifc_spatial_structure_element,
    filename: body.filename ?? body.file_name,
    date: body.date,
    url: body.reference,
  });

export const fileJson = (file: HeaderFile, version: BcfVersion): object => ({
  ifc_project: file.ifcProject,
  ifc_spatial_structure_element: file.spatialElement,
  [version === '3.0' ? 'filename' : 'file_name']: file.filename,
  date: file.date,
  reference: file.url,
});
