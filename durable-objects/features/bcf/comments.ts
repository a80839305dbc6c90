import type { Principal } from '../../../core/roles.ts';
import type { Comment, NewComment } from '../../../core/schemas/issues.ts';
import type { BcfCommentsApi, IdempotentCreate } from '../../contracts/bcf.ts';
import { requireOwner } from '../issues/issue-service.ts';
import type { BcfContext } from './context.ts';
import { createOnce } from './making.ts';
import type { BcfViewpoints } from './viewpoints.ts';

/** Serves an issue's comments to the BCF API. */
export class BcfComments implements BcfCommentsApi {
  readonly #context: BcfContext;
  readonly #viewpoints: BcfViewpoints;

  constructor(context: BcfContext, viewpoints: BcfViewpoints) {
    this.#context = context;
    this.#viewpoints = viewpoints;
  }

  list(topic: string): Comment[] {
    this.#context.issues.get(topic);
    return this.#context.comments.of(topic);
  }

  get(topic: string, id: string): Comment {
    return this.#context.comments.get(topic, id);
  }

  async add(topic: string, fields: NewComment, making: IdempotentCreate): Promise<Comment> {
    const { comments } = this.#context;
    await this.#viewpoints.storePinViewpoint(topic, fields, making.principal);
    const add = (): void => void comments.add(topic, making.id, fields, making.principal.user);
    return comments.get(topic, createOnce(this.#context, making, add));
  }

  async replace(topic: string, id: string, fields: NewComment, principal: Principal): Promise<Comment> {
    const { comments } = this.#context;
    requireOwner(comments.get(topic, id), principal, 'comment');
    await this.#viewpoints.storePinViewpoint(topic, fields, principal);
    return comments.change(topic, id, fields, principal.user);
  }
}
