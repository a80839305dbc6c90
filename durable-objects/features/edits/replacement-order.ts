import type { EditRecord } from '../../../core/schemas/edits.ts';

/**
 * Sorts records so that each follows those that it replaces, and otherwise keeps their order. Yjs keeps the order only
 * within one client id.
 */
export function inReplacementOrder(records: EditRecord[]): EditRecord[] {
  const waiting = new Map(records.map((record) => [record.id, record]));
  const ordered: EditRecord[] = [];
  for (const record of records) {
    const stack = waiting.delete(record.id) ? [record] : [];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const earlier = waiting.get(top.replaces.find((id) => waiting.has(id)) ?? '');
      if (earlier && waiting.delete(earlier.id)) stack.push(earlier);
      else ordered.push(stack.pop() as EditRecord);
    }
  }
  return ordered;
}
