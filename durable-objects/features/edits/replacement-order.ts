import { isWithdrawal } from '../../../core/edits/withdrawal.ts';
import type { EditRecord, WithdrawalRecord } from '../../../core/schemas/edits.ts';

type ClientRecord = EditRecord | WithdrawalRecord;

const editsNamedBy = (record: ClientRecord): string[] => (isWithdrawal(record) ? record.withdraws : record.replaces);

/**
 * Sorts records so that each follows the edits that it replaces or withdraws, and otherwise keeps their order. Yjs
 * keeps the order only within one client id.
 */
export function inReplacementOrder(records: ClientRecord[]): ClientRecord[] {
  const waiting = new Map(records.map((record) => [record.id, record]));
  const ordered: ClientRecord[] = [];
  for (const record of records) {
    const stack = waiting.delete(record.id) ? [record] : [];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const earlier = waiting.get(editsNamedBy(top).find((id) => waiting.has(id)) ?? '');
      if (earlier && waiting.delete(earlier.id)) stack.push(earlier);
      else ordered.push(stack.pop() as ClientRecord);
    }
  }
  return ordered;
}
