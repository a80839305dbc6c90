import type { Principal } from '../../core/roles.ts';

/** Records what a user agreed to on the sign-in page. It is stored as JSON. */
export interface Consent {
  /** This is the id of the Storeyboard token that the user signed in with. */
  token: string;
  /** This is the hash of the client's id. */
  client: string;
  redirect?: string;
  /** The PKCE code challenge is always kept in its S256 form. */
  challenge?: string;
}

/** A new pair of tokens is stored as these hashes. */
export interface TokenHashes {
  access: string;
  refresh: string;
}

/** Keeps the OAuth sign-ins of a project. It sees only the hashes of codes and tokens. */
export interface OAuthApi {
  /** Stores a new authorization code. */
  grant(codeHash: string, consent: Consent): void;
  /** Trades a code for tokens, and returns the seconds that the access token lasts. */
  redeem(codeHash: string, claimed: Omit<Consent, 'token'>, newTokens: TokenHashes): number;
  /**
   * Trades a refresh token, which is good for one use, for new tokens, and returns the seconds that the access token
   * lasts.
   */
  refresh(tokenHash: string, client: string, newTokens: TokenHashes): number;
  /** Returns whom an access token acts for, or null if it is unknown, has expired or has been revoked. */
  authenticate(tokenHash: string): Principal | null;
}
