import { setOwn } from '../../../core/dictionary.ts';
import type { FileObject, ModelObject, Sets } from '../../../core/schemas/objects.ts';
import { isRetryable } from '../errors.ts';
import { path, type Transport } from '../http/transport.ts';
import type { NamespacedStore } from './store.ts';

const MAX_OBJECTS_IN_MEMORY = 2000;

/** Returns an occurrence's own sets, without what it has from its type. */
function ownSets(sets: Sets): Sets {
  const own: Sets = {};
  for (const [name, properties] of Object.entries(sets)) {
    const kept = Object.entries(properties).filter(([, { source }]) => source !== 'type');
    if (kept.length) setOwn(own, name, Object.fromEntries(kept));
  }
  return own;
}

/**
 * This cache keeps objects as a revision's file has them. That never changes, so one that has been seen can be shown
 * offline.
 */
export class ObjectCache {
  readonly #transport: Transport;
  readonly #base: string;
  readonly #store: NamespacedStore;
  readonly #loaded = new Map<string, Promise<ModelObject>>();

  constructor(transport: Transport, base: string, store: NamespacedStore) {
    this.#transport = transport;
    this.#base = base;
    this.#store = store;
  }

  async get(revision: string, id: string): Promise<FileObject> {
    const { sets, ...object } = await this.#load(revision, id);
    if (!object.type) return { ...object, own: sets, inherited: {} };
    return { ...object, own: ownSets(sets), inherited: (await this.#load(revision, object.type.id)).sets };
  }

  #load(revision: string, id: string): Promise<ModelObject> {
    const key = `${revision} ${id}`;
    const loading = this.#loaded.get(key) ?? this.#fetch(revision, id);
    this.#loaded.set(key, loading);
    loading.catch(() => this.#loaded.delete(key));
    if (this.#loaded.size > MAX_OBJECTS_IN_MEMORY) this.#loaded.delete(this.#loaded.keys().next().value as string);
    return loading;
  }

  /** The store keeps one version of each object, which offline is better than none. */
  async #fetch(revision: string, id: string): Promise<ModelObject> {
    const stored = await this.#store.get<{ revision: string; object: ModelObject }>(id);
    if (stored?.revision === revision) return stored.object;
    try {
      const object = await this.#transport.json<ModelObject>('GET', this.#base + path`/objects/${id}`, {
        query: { revision },
        retries: 1,
      });
      this.#store.put([[id, { revision, object }]]);
      return object;
    } catch (error) {
      if (stored && isRetryable(error)) return stored.object;
      throw error;
    }
  }
}
