import type { Me } from '../../../core/schemas/access.ts';
import { isRetryable, isTimeout, StoreyboardError } from '../errors.ts';
import type { Identity, Request, Transport } from '../http/transport.ts';
import type { NamespacedStore } from './store.ts';

/** These are the tokens that have named one user on this device, the latest first. */
interface KnownUser {
  tokens: { hash: string; me: Me }[];
}

/** Short-lived tokens would fill the store, and a user's tabs may each hold another. */
const MAX_TOKENS_PER_USER = 16;

/** Tells tokens apart without giving one away. */
const hashOf = (token: string): string =>
  String([...token].reduce((sum, character) => (Math.imul(sum, 31) + character.charCodeAt(0)) | 0, 0));

/** A user's id means something only within a project. */
const isValidFor = (base: string, { project }: Me): boolean => !project || base.startsWith(`/v1/projects/${project}`);

/**
 * This class tells whose work a document holds. Several people may share a device, so it never guesses: the server
 * names the user, or has named them for the same token before, or the app names them with the option `user`.
 */
export class Identities {
  readonly #transport: Transport;
  readonly #namespace: (...names: string[]) => NamespacedStore;
  readonly #store: NamespacedStore;

  constructor(transport: Transport, namespace: (...names: string[]) => NamespacedStore) {
    this.#transport = transport;
    this.#namespace = namespace;
    this.#store = namespace('tokens');
  }

  /** Asks the server whom the token names, and remembers the answer. Rejects if `user` is given and is another. */
  async confirm(request?: Request, user?: string): Promise<Identity> {
    const identity = await this.#transport.identify(request, user);
    const { me } = identity;
    const hash = hashOf(identity.token);
    const key = `${me.project} ${me.user.id}`;
    const others = (await this.#store.get<KnownUser>(key))?.tokens.filter((known) => known.hash !== hash) ?? [];
    this.#store.put([[key, { tokens: [{ hash, me }, ...others].slice(0, MAX_TOKENS_PER_USER) }]]);
    return identity;
  }

  /** Tells who opens a document. For a user who is known here, it waits for the server only until `deadline` aborts. */
  async whoOpens(base: string, deadline: AbortSignal): Promise<Me> {
    const { user, tokens } = this.#transport;
    const token = user === undefined ? await this.#tokenIfAny() : undefined;
    const known = await this.#recall(base, token);
    if (known) {
      try {
        return await this.#confirmFor(base, { retries: 0, signal: deadline });
      } catch (error) {
        if (error !== deadline.reason && !isRetryable(error)) throw error;
        // After the server has refused the token, the next one may be anybody's.
        if (user !== undefined || tokens.current === token) return known;
      }
    }
    return this.#confirmFor(base);
  }

  async #confirmFor(base: string, request?: Request): Promise<Me> {
    const { me } = await this.confirm(request);
    if (isValidFor(base, me)) return me;
    throw new StoreyboardError('not-found', 'The token belongs to another project.', { status: 404 });
  }

  /** A token function that has failed is asked again by the next request, but one that hangs is not worth the wait. */
  #tokenIfAny(): Promise<string | undefined> {
    return this.#transport.tokens.get().catch((error) => (isTimeout(error) ? Promise.reject(error) : undefined));
  }

  /** Finds the user whom the token has named before or, without a token, the one whom the option `user` names. */
  async #recall(base: string, token: string | undefined): Promise<Me | undefined> {
    const known = (await this.#store.all<KnownUser>()).flatMap(({ tokens }) => tokens);
    // The first release stored identities by document, under the token's hash.
    const earlier = this.#namespace(base, 'identity');
    const hash = token && hashOf(token);
    const candidates = hash
      ? [known.find((entry) => entry.hash === hash)?.me, await earlier.get<Me>(hash)]
      : [...known.map(({ me }) => me), ...(await earlier.all<Me>())].filter(
          (me) => me.user.id === this.#transport.user,
        );
    return candidates.find((me) => me && isValidFor(base, me));
  }
}
