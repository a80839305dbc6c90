import type { Principal } from '../../core/roles.ts';

/** What a user agreed to on the sign-in page. */
export interface Consent {
  /** The id of the token that the user signed in with. */
  token: string;
  client: string;
  redirect?: string;
  /** PKCE, as S256. */
  challenge?: string;
}

/** The hashes of a new pair of tokens. */
export interface TokenHashes {
  access: string;
  refresh: string;
}

/** Every code and token is given as its hash. */
export interface OAuthApi {
  grant(code: string, consent: Consent): void;
  /** Trades a code for tokens, and returns the seconds that the access token lasts. */
  redeem(code: string, claimed: Omit<Consent, 'token'>, next: TokenHashes): number;
  /** Trades a refresh token, which is good for one use, as `redeem` trades a code. */
  refresh(token: string, client: string, next: TokenHashes): number;
  authenticate(token: string): Principal | null;
}
