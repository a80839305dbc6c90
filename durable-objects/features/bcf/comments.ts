import type { Principal } from '../../../core/roles.ts';
import type { Comment, NewComment } from '../../../core/schemas/issues.ts';
import type { BcfCommentsApi, IdempotentCreate } from '../../contracts/bcf.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import { requireAuthorOrAdmin } from '../issues/issue-service.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { IdempotentCreator } from './idempotent-creator.ts';
import type { BcfViewpoints } from './viewpoints.ts';

interface Dependencies {
  issues: IssueStore;
  comments: CommentStore;
  bcfViewpoints: BcfViewpoints;
  creator: IdempotentCreator;
}

export class BcfComments implements BcfCommentsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  list(topic: string): Comment[] {
    const { issues, comments } = this.#deps;
    // This throws 404 for an unknown topic.
    issues.get(topic);
    return comments.ofIssue(topic);
  }

  get(topic: string, id: string): Comment {
    return this.#deps.comments.get(topic, id);
  }

  async add(topic: string, fields: NewComment, creation: IdempotentCreate): Promise<Comment> {
    const { comments, bcfViewpoints, creator } = this.#deps;
    await bcfViewpoints.storePinViewpoint(topic, fields, creation.principal);
    const id = creator.run(creation, () => comments.add(topic, creation.id, fields, creation.principal.user));
    return comments.get(topic, id);
  }

  async replace(topic: string, id: string, fields: NewComment, principal: Principal): Promise<Comment> {
    const { comments, bcfViewpoints } = this.#deps;
    requireAuthorOrAdmin(comments.get(topic, id), principal, 'comment');
    await bcfViewpoints.storePinViewpoint(topic, fields, principal);
    return comments.change(topic, id, fields, principal.user);
  }
}
