import * as z from 'zod';
import { PageQuery, pageOf, Uuid } from '../../core/schemas/common.ts';
import { ModelObject, ObjectFilter, ObjectOutline, SetTemplate, Structure } from '../../core/schemas/objects.ts';
import { MODEL_PATH, type Route, route } from '../http/route.ts';

const RevisionQuery = z.object({
  revision: Uuid.optional().meta({ description: "Read this revision's file as it is, without edits." }),
});
const ObjectQuery = z.object({ ...ObjectFilter.shape, ...RevisionQuery.shape, ...PageQuery.shape });

export const objectRoutes: Route[] = [
  route({
    id: 'getStructure',
    method: 'get',
    path: `${MODEL_PATH}/structure`,
    summary: 'Read the project and its spatial elements',
    access: 'viewer',
    query: RevisionQuery,
    reply: Structure,
    handle: ({ model, query }) => model.objects.structure(query),
  }),
  route({
    id: 'listObjects',
    method: 'get',
    path: `${MODEL_PATH}/objects`,
    summary: 'List objects, with pending edits applied',
    access: 'viewer',
    query: ObjectQuery,
    queryExample: { class: 'IfcSpace', within: '20XWm2n3ESbEr_Y3X7YkCW', search: 'cafe' },
    reply: pageOf(ModelObject),
    handle: ({ model, query }) => model.objects.list(query),
  }),
  route({
    id: 'listOutlines',
    method: 'get',
    path: `${MODEL_PATH}/outlines`,
    summary: 'List objects by name and place only',
    access: 'viewer',
    query: ObjectQuery,
    queryExample: { class: 'IfcDoor', within: '20XWm2n3ESbEr_Y3X7YkCW' },
    reply: pageOf(ObjectOutline),
    handle: ({ model, query }) => model.objects.outlines(query),
  }),
  route({
    id: 'getObject',
    method: 'get',
    path: `${MODEL_PATH}/objects/{object}`,
    summary: 'Read an object or a type object',
    access: 'viewer',
    query: RevisionQuery,
    reply: ModelObject,
    handle: ({ model, params, query }) => model.objects.get(params.object, query),
  }),
  route({
    id: 'listTemplates',
    method: 'get',
    path: `${MODEL_PATH}/objects/{object}/templates`,
    summary: 'List the standard sets that apply to an object',
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(SetTemplate),
    handle: ({ model, params, query }) => model.objects.templates(params.object, query),
  }),
  route({
    id: 'listTypes',
    method: 'get',
    path: `${MODEL_PATH}/types`,
    summary: 'List type objects',
    access: 'viewer',
    query: ObjectQuery.omit({ within: true, type: true }),
    queryExample: { class: 'IfcDoorType', search: 'oak' },
    reply: pageOf(ModelObject),
    handle: ({ model, query }) => model.objects.types(query),
  }),
];
