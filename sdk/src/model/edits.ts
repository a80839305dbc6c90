import type {
  AcceptedEdits,
  Edit,
  HistoryEntry,
  NewEdit,
  WithdrawalRequest,
  WithdrawnEdits,
} from '../../../core/schemas/edits.ts';
import { Resource } from '../http/resource.ts';
import type { CallOptions } from '../http/transport.ts';

/** `model.edits` writes and reads edits over HTTP. For live and offline work, use `model.open`. */
export class Edits extends Resource {
  /**
   * Stores all the edits, or rejects and stores none. Needs the role `editor`.
   *
   * An edit without `replaces` replaces nothing, and so conflicts with a live edit that disagrees. With `overwrite` it
   * replaces whatever is live, and the reply lists what that was.
   *
   * @example
   * ```ts
   * const edit = { object: wallId, set: 'Pset_WallCommon', name: 'FireRating', value: 'EI 60' };
   * const { replaced } = await model.edits.create([edit], { overwrite: true });
   * ```
   */
  create(
    edits: NewEdit[],
    { overwrite, ...options }: CallOptions & { overwrite?: boolean } = {},
  ): Promise<AcceptedEdits> {
    const sent = overwrite ? edits : edits.map((edit) => ({ ...edit, replaces: edit.replaces ?? [] }));
    return this.transport.json('POST', `${this.base}/edits`, { ...options, json: { edits: sent } });
  }

  /**
   * Takes back live edits, by their `ids` or as a whole `step`, as if they had never been made. It takes all or none.
   * Needs the role `editor`, and `admin` for another user's edits.
   *
   * @example
   * ```ts
   * const { step } = await model.sheets.import(file);
   * if (step) await model.edits.withdraw({ step });
   * ```
   */
  withdraw(edits: WithdrawalRequest, options?: CallOptions): Promise<WithdrawnEdits> {
    return this.transport.json('POST', `${this.base}/edits/withdraw`, { ...options, json: edits });
  }

  /** Lists the live edits of the model, or of one object. Needs the role `viewer`. */
  list(query?: { object?: string }): AsyncIterable<Edit> {
    return this.transport.list(`${this.base}/edits`, query);
  }

  /**
   * Lists every edit ever accepted, oldest first. `cursor` takes that of an `edit.created` event. Needs the role
   * `viewer`.
   */
  history(query?: { object?: string; cursor?: string }): AsyncIterable<HistoryEntry> {
    return this.transport.list(`${this.base}/history`, query);
  }
}
