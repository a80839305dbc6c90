import type { Principal } from '../../core/roles.ts';
import type { NewToken, Token, User } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';

/** Creates, checks and revokes a project's tokens. */
export interface TokensApi {
  /** Stores a token's hash. A repeat returns the token that is there. */
  mint(id: string, hash: string, token: NewToken): Token;
  /** Returns null unless the hash is that of a valid token. */
  authenticate(hash: string): Principal | null;
  /** Lists the tokens that are still valid. */
  list(query: PageQuery): Page<Token>;
  /** Revokes a token and those minted under it. Resolves once none of their sockets is left. */
  revoke(id: string): Promise<void>;
}

/** Tells who belongs to a project. */
export interface MembersApi {
  /** Lists the users that tokens have named. */
  list(query: PageQuery): Page<User>;
}

/** A project reaches the sockets of a model's live document through this. */
export interface RoomApi {
  /** Closes the sockets that were opened with this token. */
  revoke(tokenId: string): void;
  /** Closes all sockets, because the model or its project is in the trash. */
  closeAsTrashed(): void;
}
