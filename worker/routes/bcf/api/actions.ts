// What a role may do, in the standard's words.
import { allows, type Principal } from '../../../../core/roles.ts';

interface Authored {
  author: string;
  external?: boolean;
}

const mayWrite = ({ role }: Principal): boolean => allows(role, 'reviewer');

/** Without a thing, whether the caller may take away anyone's. */
const owns = (principal: Principal, thing?: Authored): boolean =>
  allows(principal.role, 'admin') || (mayWrite(principal) && !thing?.external && thing?.author === principal.user.id);

export const projectActions = (principal: Principal): string[] => [
  ...(allows(principal.role, 'admin') ? ['update'] : []),
  ...(mayWrite(principal) ? ['createTopic', 'createDocument'] : []),
];

const CHANGES = [
  'update',
  'updateRelatedTopics',
  'updateDocumentReferences',
  'updateFiles',
  'createComment',
  'createViewpoint',
];

export const topicActions = (principal: Principal, issue?: Authored): string[] => [
  ...(mayWrite(principal) ? CHANGES : []),
  ...(owns(principal, issue) ? ['delete'] : []),
];

export const commentActions = (principal: Principal, comment?: Authored): string[] =>
  owns(principal, comment) ? ['update', 'delete'] : [];

export const viewpointActions = (principal: Principal, viewpoint: Authored): string[] =>
  viewpoint.author && owns(principal, viewpoint) ? ['delete'] : [];
