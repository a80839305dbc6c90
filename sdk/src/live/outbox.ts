import { isWithdrawal } from '../../../core/edits/withdrawal.ts';
import type { Refusal } from '../../../core/protocol/messages.ts';
import { StoreyboardError } from '../errors.ts';
import type { NamespacedStore } from './store.ts';

/** The server refused this change. It is kept until it is dismissed, so that its content is not lost. */
export interface Refused<Item> extends Refusal {
  /** This is the edit, or the action on an issue, as the user made it. */
  record: Item;
}

interface OutboxEntry<Item> {
  record: Item;
  order: number;
  refusal?: Refusal;
}

interface Waiter<Item> {
  ids: Set<string>;
  refused: Refused<Item>[];
  resolve(): void;
  reject(error: Error): void;
}

/** The outbox keeps a user's records from the moment that they are made until the server has saved or refused them. */
export class Outbox<Item extends { id: string }> {
  readonly #store: NamespacedStore;
  /** An older tab may still be open. It reads all of the first store, and does not know withdrawals. */
  readonly #withdrawalStore: NamespacedStore;
  readonly #entries = new Map<string, OutboxEntry<Item>>();
  readonly #waiters = new Set<Waiter<Item>>();
  #unreported: Refused<Item>[] = [];
  #order = 0;
  #lists: { unsaved: Item[]; refused: Refused<Item>[] } | undefined;

  constructor(namespace: (name: string) => NamespacedStore) {
    this.#store = namespace('outbox');
    this.#withdrawalStore = namespace('withdrawals');
  }

  /** Takes up what earlier page loads, and other tabs, have left. */
  async restore(): Promise<void> {
    const stored = await Promise.all(
      [this.#store, this.#withdrawalStore].map((store) => store.all<OutboxEntry<Item>>()),
    );
    for (const entry of stored.flat().sort((a, b) => a.order - b.order)) {
      this.#entries.set(entry.record.id, entry);
      this.#order = entry.order;
    }
    this.#lists = undefined;
  }

  get isDurable(): boolean {
    return this.#store.isReliable && this.#withdrawalStore.isReliable;
  }

  /** The unsaved records come in the order in which they were made. */
  get unsaved(): Item[] {
    return this.#getLists().unsaved;
  }

  get refused(): Refused<Item>[] {
    return this.#getLists().refused;
  }

  add(records: Item[]): void {
    this.#update(
      records.map((record) => {
        this.#order = Math.max(this.#order + 1, Date.now() * 1000);
        return [record.id, { record, order: this.#order }];
      }),
    );
  }

  settle(saved: string[], refusals: Refusal[]): void {
    const isUnsaved = (id: string): boolean => this.#entries.has(id) && !this.#entries.get(id)?.refusal;
    const refused = refusals
      .filter(({ id }) => isUnsaved(id))
      .map((refusal) => ({ ...(this.#entries.get(refusal.id) as OutboxEntry<Item>), refusal }));
    this.#update([
      ...saved.filter(isUnsaved).map((id): [string, undefined] => [id, undefined]),
      ...refused.map((entry): [string, OutboxEntry<Item>] => [entry.record.id, entry]),
    ]);

    for (const { record, refusal } of refused) {
      const waiters = [...this.#waiters].filter(({ ids }) => ids.has(record.id));
      for (const list of waiters.length ? waiters.map((waiter) => waiter.refused) : [this.#unreported])
        list.push({ ...refusal, record });
    }
    for (const waiter of this.#waiters) {
      for (const id of [...saved, ...refusals.map((refusal) => refusal.id)]) waiter.ids.delete(id);
      this.#finishIfSettled(waiter);
    }
  }

  dismiss(id: string): void {
    if (this.#entries.get(id)?.refusal) this.#update([[id, undefined]]);
    this.#unreported = this.#unreported.filter((refusal) => refusal.id !== id);
  }

  /** Waits for all that is unsaved now. It also rejects for an earlier refusal that no call has reported yet. */
  whenSaved(): Promise<void> {
    return new Promise((resolve, reject) => {
      const waiter = {
        ids: new Set(this.unsaved.map(({ id }) => id)),
        refused: this.#unreported.splice(0),
        resolve,
        reject,
      };
      this.#waiters.add(waiter);
      this.#finishIfSettled(waiter);
    });
  }

  /** Rejects every pending `whenSaved`. The records stay, and are sent when there is a connection again. */
  rejectWaiters(error: Error): void {
    for (const waiter of this.#waiters) waiter.reject(error);
    this.#waiters.clear();
  }

  #finishIfSettled(waiter: Waiter<Item>): void {
    if (waiter.ids.size) return;
    this.#waiters.delete(waiter);
    const { refused } = waiter;
    if (refused[0]) waiter.reject(new StoreyboardError(refused[0].code, refused[0].detail, { details: { refused } }));
    else waiter.resolve();
  }

  #update(changes: [string, OutboxEntry<Item> | undefined][]): void {
    if (!changes.length) return;
    const isOfWithdrawal = ([id, entry]: (typeof changes)[number]): boolean =>
      isWithdrawal((entry ?? this.#entries.get(id))?.record);
    this.#store.put(changes.filter((change) => !isOfWithdrawal(change)));
    this.#withdrawalStore.put(changes.filter(isOfWithdrawal));
    for (const [id, entry] of changes) entry ? this.#entries.set(id, entry) : this.#entries.delete(id);
    this.#lists = undefined;
  }

  #getLists(): { unsaved: Item[]; refused: Refused<Item>[] } {
    if (this.#lists) return this.#lists;
    this.#lists = { unsaved: [], refused: [] };
    for (const { record, refusal } of this.#entries.values())
      refusal ? this.#lists.refused.push({ ...refusal, record }) : this.#lists.unsaved.push(record);
    return this.#lists;
  }
}
