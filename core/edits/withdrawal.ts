import type { WithdrawalRecord } from '../schemas/edits.ts';

/** Tells a withdrawal from any other record, which need not have been checked yet. */
export const isWithdrawal = (record: unknown): record is WithdrawalRecord => Object.hasOwn(Object(record), 'withdraws');
