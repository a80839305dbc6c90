import type { Principal } from '../../core/roles.ts';
import type { NewToken, Token, User } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';

export interface TokensApi {
  /** Stores a token's hash. A token with a `parent`, which is another token's id, is revoked with it. */
  mint(id: string, hash: string, token: NewToken, parent?: string): Token;
  /** Returns null unless the hash is that of a valid token. */
  authenticate(hash: string): Principal | null;
  list(query: PageQuery): Page<Token>;
  /** Resolves once no socket of the token is left. */
  revoke(id: string): Promise<void>;
}

export interface MembersApi {
  /** Lists the users that tokens have named. */
  list(query: PageQuery): Page<User>;
}

export interface RoomApi {
  /** Closes the sockets that were opened with this token. */
  revoke(tokenId: string): void;
}
