import type { MintedToken, NewToken, Token } from '../../../core/schemas/access.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';

/** `project.tokens` manages tokens, each of which gives one user one role in the project. */
export class Tokens extends Resource {
  /**
   * Creates a token for a user. The reply is the only place where the token is ever shown. Needs the role `admin`, so
   * call it from your backend.
   *
   * @example
   * ```ts
   * const { token } = await project.tokens.create({
   *   user: { id: 'ada', name: 'Ada Byron' },
   *   role: 'editor',
   *   expiresIn: 3600,
   * });
   * ```
   */
  create(token: NewToken, options?: CallOptions): Promise<MintedToken> {
    return this.transport.json('POST', `${this.base}/tokens`, { ...options, json: token });
  }

  /** Lists the valid tokens, without their secret text. Needs the role `admin`. */
  list(): AsyncIterable<Token> {
    return this.transport.list(`${this.base}/tokens`);
  }

  /** Revokes a token by its id, and resolves once it works nowhere, open sockets included. Needs the role `admin`. */
  revoke(id: string): Promise<void> {
    return this.transport.json('DELETE', this.base + path`/tokens/${id}`);
  }
}
