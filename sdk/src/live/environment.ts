import type { Node } from '../../../core/schemas/objects.ts';
import { StoreyboardError } from '../errors.ts';
import { Transport, type TransportOptions } from '../http/transport.ts';
import { Identities } from './identities.ts';
import { indexedDbStore, type LocalStore, NamespacedStore } from './store.ts';

/** This is the standard's WebSocket class, or one like it, such as that of the package `ws`. */
export type WebSocketClass = new (url: string, protocols: string[]) => object;

/** These options set up a `Storeyboard` client. Only `url` and `token` are required. */
export interface StoreyboardOptions extends TransportOptions {
  /** Pass a WebSocket class, such as that of the package `ws`, on a runtime that has no global one. */
  WebSocket?: WebSocketClass;
  /**
   * Unsaved work survives a reload in this store. The default is IndexedDB, where there is one. `false` keeps the work
   * in memory only.
   */
  storage?: LocalStore | false;
  /**
   * `open` waits this many milliseconds for the server, and then resolves with the copy in the store, if there is one.
   * That goes live when the server answers. The default is 1,500.
   */
  keptCopyAfter?: number;
}

const DEFAULT_KEPT_COPY_AFTER_MS = 1500;
/** A timer that is set for longer fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** The environment holds what all of one client's handles and documents share. */
export class Environment {
  readonly transport: Transport;
  readonly identities: Identities;
  /** These documents were opened from their kept copy, and have not reached the server since. */
  readonly stalled = new Set<object>();
  /** This counts, by document, the sockets in a row that were dropped for their silence. It outlasts a failed `open`. */
  readonly silentSockets = new Map<string, number>();
  /** Each open review enters its node lookup here, by model, so that a board can place a pin that is not saved yet. */
  readonly structures = new Map<string, (id: string) => Node | undefined>();
  readonly #options: StoreyboardOptions;
  readonly #store: LocalStore | undefined;

  constructor(options: StoreyboardOptions) {
    this.transport = new Transport(options);
    this.#options = options;
    this.#store = options.storage === false ? undefined : (options.storage ?? indexedDbStore());
    this.identities = new Identities(this.transport, (...names) => this.namespace(...names));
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

  /** Documents that open one after the other do not each wait in full for a connection that hangs. */
  get keptCopyAfterMs(): number {
    const { keptCopyAfter = DEFAULT_KEPT_COPY_AFTER_MS } = this.#options;
    return Math.min(this.stalled.size ? keptCopyAfter / 4 : keptCopyAfter, MAX_TIMER_MS);
  }

  namespace(...names: string[]): NamespacedStore {
    return new NamespacedStore(this.#store, this.transport.url, ...names);
  }
}
