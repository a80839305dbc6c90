// These functions read single values as BCF tools write them, in files and through the API alike.
import { DEFAULT_STATUSES } from '../../core/issues.ts';
import type { StoredImage } from '../../core/schemas/viewpoints.ts';

/** BCF 3.0 requires a type, which an issue need not have. */
export const PLACEHOLDER_TYPE = 'Issue';

/** A topic may have this many labels, as an issue may. */
export const MAX_LABELS = 100;

const lettersOf = (status: string): string => status.toLowerCase().replace(/[\s_-]/g, '');

/** `Open`, `OPEN` and `In Progress` are the default statuses in another spelling; any other stays as it is. */
export const statusFrom = (written: string): string =>
  DEFAULT_STATUSES.find((status) => lettersOf(status) === lettersOf(written)) ?? written;

/** Returns a lowercase UUID for one in any case, with or without braces and hyphens. */
export function guidFrom(written: string | undefined): string | undefined {
  const hex = written?.replace(/[\s{}-]/g, '').toLowerCase();
  if (!hex || !/^[0-9a-f]{32}$/.test(hex)) return undefined;
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const isGlobalId = (id: string | undefined): id is string => /^[0-9A-Za-z_$]{22}$/.test(id ?? '');

const GLOBAL_ID_DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';

/** Some tools name a component by the UUID that its GlobalId abbreviates. */
export function globalIdFrom(written: string): string {
  const hex = guidFrom(written)?.replaceAll('-', '');
  if (!hex) return written;
  const value = BigInt(`0x${hex}`);
  return Array.from({ length: 22 }, (_, at) => GLOBAL_ID_DIGITS[Number((value >> BigInt(126 - 6 * at)) & 63n)]).join(
    '',
  );
}

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,](\d+))?)? ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?$/i;

/** Returns an ISO time in UTC, if the text is valid. A time without a zone is UTC, and an offset may lack its colon. */
export function timeFrom(written: string): string | undefined {
  const [, day, time = '00:00', seconds = ':00', fraction = '', hours, minutes = '00'] = TIME.exec(written) ?? [];
  const midnight = new Date(`${day}T00:00:00Z`);
  // Date would roll 30 February over into March.
  if (midnight.toJSON()?.slice(0, 10) !== day) return undefined;
  const zone = hours ? `${hours}:${minutes}` : 'Z';
  const instant = new Date(`${day}T${time}${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`).toJSON();
  return instant?.length === 24 && !instant.startsWith('0000') ? instant : undefined;
}

/** Returns `RRGGBB` or `AARRGGBB` in capitals, or undefined if the text is neither. */
export const colorFrom = (written: string | undefined): string | undefined =>
  /^#?((?:[0-9a-f]{2}){3,4})$/i.exec(written ?? '')?.[1]?.toUpperCase();

export const imageExtensionOf = ({ type }: StoredImage): 'png' | 'jpg' => (type === 'image/png' ? 'png' : 'jpg');
