import type { Me } from '../../../core/schemas/access.ts';
import type { Node } from '../../../core/schemas/objects.ts';
import { isRetryable, StoreyboardError } from '../errors.ts';
import { Transport, type TransportOptions } from '../http/transport.ts';
import type { WebSocketClass } from './connection.ts';
import { indexedDbStore, type LocalStore, NamespacedStore } from './store.ts';

/** These options set up a `Storeyboard` client. Only `url` and `token` are required. */
export interface StoreyboardOptions extends TransportOptions {
  /** Pass a WebSocket class, such as that of the package `ws`, on a runtime that has no global one. */
  WebSocket?: WebSocketClass;
  /**
   * Unsaved work survives a reload in this store. The default is IndexedDB, where there is one. `false` keeps the work
   * in memory only.
   */
  storage?: LocalStore | false;
}

/** Tells tokens apart without giving one away. */
const tokenHash = (token: string): number =>
  [...token].reduce((sum, character) => (Math.imul(sum, 31) + character.charCodeAt(0)) | 0, 0);

/** The environment holds what all of one client's handles and documents share. */
export class Environment {
  readonly transport: Transport;
  /** Each open review enters its node lookup here, by model, so that a board can place a pin that is not saved yet. */
  readonly structures = new Map<string, (id: string) => Node | undefined>();
  readonly #options: StoreyboardOptions;
  readonly #store: LocalStore | undefined;

  constructor(options: StoreyboardOptions) {
    this.transport = new Transport(options);
    this.#options = options;
    this.#store = options.storage === false ? undefined : (options.storage ?? indexedDbStore());
  }

  get WebSocket(): WebSocketClass {
    const socketClass = this.#options.WebSocket ?? globalThis.WebSocket;
    if (!socketClass)
      throw new StoreyboardError(
        'no-websocket',
        'There is no global WebSocket here. Pass the option WebSocket, such as that of the package ws.',
      );
    return socketClass;
  }

  namespace(...names: string[]): NamespacedStore {
    return new NamespacedStore(this.#store, this.transport.url, ...names);
  }

  /**
   * Tells whom the token names. Offline, that is whoever last opened this document with it, or with a token function.
   */
  async identify(base: string): Promise<Me> {
    const { token } = this.#options;
    const store = this.namespace(base, 'identity');
    const key = typeof token === 'string' ? String(tokenHash(token)) : 'function';
    const known = await store.get<Me>(key);
    try {
      const me = await this.transport.json<Me>('GET', '/v1/me', known && { retries: 0 });
      store.put([[key, me]]);
      return me;
    } catch (error) {
      if (known && isRetryable(error)) return known;
      throw error;
    }
  }
}
