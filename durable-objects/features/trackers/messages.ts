import type { OutgoingComment, OutgoingIssue } from '../../../connectors/trackers/connector.ts';
import { derivedId } from '../../../core/ids.ts';
import type { Comment, IssueRecord } from '../../../core/schemas/issues.ts';
import type { Connection } from './connections.ts';
import type { TrackerContext } from './context.ts';

/** An import can bring back a deleted issue with the same ids, but never with the same number. */
export const keyOf = (tracker: string, { id, number }: IssueRecord, comment = ''): Promise<string> =>
  derivedId(tracker, id, number, comment);

const pageOf = ({ address }: TrackerContext, { origin }: Connection, issue: string): string =>
  `${origin}/projects/${address.project}/issues/${issue}`;

const nameOf = ({ members }: TrackerContext, { author, external }: IssueRecord | Comment): string =>
  external ? author : members.nameOf(author);

export async function outgoingIssue(
  context: TrackerContext,
  connection: Connection,
  issue: IssueRecord,
): Promise<OutgoingIssue> {
  const { place, pin } = issue;
  const facts = {
    Storey: place.storey ?? pin?.storey,
    Space: place.space ?? pin?.space,
    Object: place.object,
    'Object id': pin?.object,
    'Raised by': nameOf(context, issue),
  };
  return {
    key: await keyOf(connection.id, issue),
    title: issue.title,
    text: issue.description,
    facts: Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1])),
    url: pageOf(context, connection, issue.id),
  };
}

export async function outgoingComment(
  context: TrackerContext,
  connection: Connection,
  comment: Comment,
): Promise<OutgoingComment> {
  return {
    key: await keyOf(connection.id, context.issues.get(comment.issue), comment.id),
    author: nameOf(context, comment),
    text: comment.text,
    url: pageOf(context, connection, comment.issue),
  };
}
