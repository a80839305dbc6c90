import { PageQuery, pageOf } from '../../../core/schemas/common.ts';
import {
  Comment,
  Issue,
  IssueChanges,
  IssueEvent,
  IssueFilter,
  NewComment,
  NewIssue,
} from '../../../core/schemas/issues.ts';
import { PROJECT_PATH, type Route, route } from '../../http/route.ts';

const ISSUE_PATH = `${PROJECT_PATH}/issues/{issue}` as const;

export const issueRoutes: Route[] = [
  route({
    id: 'createIssue',
    method: 'post',
    path: `${PROJECT_PATH}/issues`,
    summary: 'Raise an issue',
    access: 'reviewer',
    body: NewIssue,
    example: {
      title: 'Confirm the number of seats',
      pin: { model: '875455be-3c1d-4f6a-9b2e-5d7c8a1f0e34', space: '17mSTWO6bIkfKItk1pzPEj' },
    },
    reply: Issue,
    handle: ({ project, body, principal, operation }) => project.issues.create(body, principal, operation),
  }),
  route({
    id: 'listIssues',
    method: 'get',
    path: `${PROJECT_PATH}/issues`,
    summary: 'List issues by number',
    access: 'viewer',
    query: IssueFilter.extend(PageQuery.shape),
    queryExample: { within: '20XWm2n3ESbEr_Y3X7YkCW', status: 'open', search: 'seats' },
    reply: pageOf(Issue),
    handle: ({ project, query }) => project.issues.list(query),
  }),
  route({
    id: 'getIssue',
    method: 'get',
    path: ISSUE_PATH,
    summary: 'Read an issue',
    access: 'viewer',
    reply: Issue,
    handle: ({ project, params }) => project.issues.get(params.issue),
  }),
  route({
    id: 'updateIssue',
    method: 'patch',
    path: ISSUE_PATH,
    summary: 'Change the given fields of an issue',
    access: 'reviewer',
    body: IssueChanges,
    example: { assignee: 'ana', labels: ['Fire safety'] },
    reply: Issue,
    handle: ({ project, params, body, principal, operation }) =>
      project.issues.update(params.issue, body, principal, operation),
  }),
  route({
    id: 'deleteIssue',
    method: 'delete',
    path: ISSUE_PATH,
    summary: 'Delete an issue for good, as its author or an admin',
    access: 'reviewer',
    handle: ({ project, params, principal }) => project.issues.remove(params.issue, principal),
  }),
  route({
    id: 'listIssueHistory',
    method: 'get',
    path: `${ISSUE_PATH}/history`,
    summary: "List an issue's changes, oldest first",
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(IssueEvent),
    handle: ({ project, params, query }) => project.issues.history(params.issue, query),
  }),
  route({
    id: 'createComment',
    method: 'post',
    path: `${ISSUE_PATH}/comments`,
    summary: 'Comment on an issue',
    access: 'reviewer',
    body: NewComment,
    example: { text: 'The furniture plan shows 28 seats.' },
    reply: Comment,
    handle: ({ project, params, body, principal, operation }) =>
      project.issues.comment(params.issue, body, principal, operation),
  }),
  route({
    id: 'updateComment',
    method: 'patch',
    path: `${ISSUE_PATH}/comments/{comment}`,
    summary: 'Change a comment, as its author or an admin',
    access: 'reviewer',
    body: NewComment.pick({ text: true }),
    example: { text: 'The furniture plan shows 28 seats, with those at the counter.' },
    reply: Comment,
    handle: ({ project, params, body, principal }) =>
      project.issues.changeComment(params.issue, params.comment, body, principal),
  }),
  route({
    id: 'deleteComment',
    method: 'delete',
    path: `${ISSUE_PATH}/comments/{comment}`,
    summary: 'Delete a comment, as its author or an admin',
    access: 'reviewer',
    handle: ({ project, params, principal }) => project.issues.removeComment(params.issue, params.comment, principal),
  }),
];
