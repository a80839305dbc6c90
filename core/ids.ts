export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export const sha256 = async (text: string): Promise<string> =>
  toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))));

/** Writes the first 32 hex digits in the shape of a version 4 UUID. */
export const uuidFromHex = (hex: string): string =>
  `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;

/** The same parts always give the same UUID, so that repeated work finds what it made the first time. */
export const derivedId = async (...parts: (string | number)[]): Promise<string> =>
  uuidFromHex(await sha256(JSON.stringify(parts)));

/** Derives the nth id of one operation from the operation's own UUID. */
export function nthId(operation: string, n: number): string {
  const tail = (Number.parseInt(operation.slice(-12), 16) + n) % 2 ** 48;
  return operation.slice(0, -12) + tail.toString(16).padStart(12, '0');
}

/** Returns a random UUID. Unlike crypto.randomUUID, it also works on pages that are not served over https. */
export const randomId = (): string => uuidFromHex(toHex(crypto.getRandomValues(new Uint8Array(16))));

export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export const isUuid = (text: string): boolean => UUID.test(text);
