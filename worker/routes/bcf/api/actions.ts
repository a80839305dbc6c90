// These functions list what a caller may do, under the names that the BCF API gives to actions.
import { allows, type Principal } from '../../../../core/roles.ts';

interface Authored {
  author: string;
  external?: boolean;
}

const mayWrite = ({ role }: Principal): boolean => allows(role, 'reviewer');

/** Tells whether the caller is an admin or the record's author. Without a record, only an admin qualifies. */
const mayActAsOwner = (principal: Principal, record?: Authored): boolean =>
  allows(principal.role, 'admin') || (mayWrite(principal) && !record?.external && record?.author === principal.user.id);

export const projectActions = (principal: Principal): string[] => [
  ...(allows(principal.role, 'admin') ? ['update'] : []),
  ...(mayWrite(principal) ? ['createTopic', 'createDocument'] : []),
];

const TOPIC_WRITE_ACTIONS = [
  'update',
  'updateRelatedTopics',
  'updateDocumentReferences',
  'updateFiles',
  'createComment',
  'createViewpoint',
];

export const topicActions = (principal: Principal, issue?: Authored): string[] => [
  ...(mayWrite(principal) ? TOPIC_WRITE_ACTIONS : []),
  ...(mayActAsOwner(principal, issue) ? ['delete'] : []),
];

export const commentActions = (principal: Principal, comment?: Authored): string[] =>
  mayActAsOwner(principal, comment) ? ['update', 'delete'] : [];

export const viewpointActions = (principal: Principal, viewpoint: Authored): string[] =>
  viewpoint.author && mayActAsOwner(principal, viewpoint) ? ['delete'] : [];
