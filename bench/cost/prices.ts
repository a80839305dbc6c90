import type { Usage } from './meter.ts';

/**
 * The prices come from Cloudflare's pricing pages for Workers, Durable Objects and R2, as of this day. They are for the
 * Workers Paid plan, in US dollars.
 */
export const PRICES_READ_ON = '2026-12-21';
export const SUBSCRIPTION_DOLLARS = 5;

const MILLION = 1e6;
const GB = 1e9;
const OBJECT_MEMORY_GB = 0.128;
const MESSAGES_PER_REQUEST = 20;

interface PriceItem {
  what: string;
  amount: (usage: Usage) => number;
  included: number;
  /** Started units are billed whole. */
  unit: number;
  price: number;
}

const item = (
  what: string,
  amount: PriceItem['amount'],
  included: number,
  price: number,
  unit = MILLION,
): PriceItem => ({
  what,
  amount,
  included,
  unit,
  price,
});

const ITEMS = [
  item('Worker requests', (used) => used.workerRequests, 10 * MILLION, 0.3),
  item('Worker CPU, ms, at most', (used) => used.workerMs, 30 * MILLION, 0.02),
  item('object requests', (used) => used.objectRequests + used.socketMessages / MESSAGES_PER_REQUEST, MILLION, 0.15),
  item('object duration, GB-s', (used) => (used.objectMs / 1000) * OBJECT_MEMORY_GB, 400_000, 12.5),
  item('rows read', (used) => used.rowsRead, 25_000 * MILLION, 0.001),
  item('rows written', (used) => used.rowsWritten, 50 * MILLION, 1),
  item('SQLite, GB', (used) => used.sqliteBytes / GB, 5, 0.2, 1),
  item('R2 class A operations', (used) => used.r2Writes, MILLION, 4.5),
  item('R2 class B operations', (used) => used.r2Reads, 10 * MILLION, 0.36),
  item('R2, GB', (used) => used.r2Bytes / GB, 10, 0.015, 1),
];

interface BillLine {
  what: string;
  amount: number;
  dollars: number;
}

/** Works out one account's bill for a month, for this many teams of this usage. */
export const bill = (usage: Usage, teams: number): BillLine[] =>
  ITEMS.map(({ what, amount, included, unit, price }) => ({
    what,
    amount: amount(usage) * teams,
    dollars: Math.ceil(Math.max(0, amount(usage) * teams - included) / unit) * price,
  }));
