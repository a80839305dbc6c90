import type { OutgoingComment, OutgoingIssue } from '../../../connectors/trackers/connector.ts';
import { derivedId } from '../../../core/ids.ts';
import type { Comment, IssueRecord } from '../../../core/schemas/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import type { TrackerConnection } from './connection-store.ts';

/**
 * Derives the key that the copy of an issue or comment carries. The issue's number is part of it, because an import can
 * bring back a deleted issue with the same ids, but never with the same number.
 */
export const copyKeyOf = (tracker: string, { id, number }: IssueRecord, comment = ''): Promise<string> =>
  derivedId(tracker, id, number, comment);

interface Dependencies {
  address: ProjectAddress;
  members: MemberStore;
  issues: IssueStore;
}

/** Builds what is sent to a tracker for an issue or a comment. */
export class MessageBuilder {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async forIssue(connection: TrackerConnection, issue: IssueRecord): Promise<OutgoingIssue> {
    const { place, pin } = issue;
    const facts = {
      Storey: place.storey ?? pin?.storey,
      Space: place.space ?? pin?.space,
      Object: place.object,
      'Object id': pin?.object,
      'Raised by': this.#authorNameOf(issue),
    };
    return {
      key: await copyKeyOf(connection.id, issue),
      title: issue.title,
      text: issue.description,
      facts: Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1])),
      url: this.#issueUrl(connection, issue.id),
    };
  }

  async forComment(connection: TrackerConnection, comment: Comment): Promise<OutgoingComment> {
    return {
      key: await copyKeyOf(connection.id, this.#deps.issues.get(comment.issue), comment.id),
      author: this.#authorNameOf(comment),
      text: comment.text,
      url: this.#issueUrl(connection, comment.issue),
    };
  }

  #issueUrl({ origin }: TrackerConnection, issue: string): string {
    return `${origin}/projects/${this.#deps.address.project}/issues/${issue}`;
  }

  #authorNameOf({ author, external }: IssueRecord | Comment): string {
    return external ? author : this.#deps.members.nameOf(author);
  }
}
