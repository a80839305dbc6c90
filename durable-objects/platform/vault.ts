import { fromBase64, toBase64 } from 'lib0/buffer';
import { Problem } from '../../core/problem.ts';
import type { Env } from './env.ts';

const utf8 = new TextEncoder();

export const randomBytes = (length: number): Uint8Array => crypto.getRandomValues(new Uint8Array(length));

/**
 * Encrypts secrets that must be read back, with AES-256-GCM under a key derived from the Worker's secret and the
 * project. The label names the row and column, so that a stored value is of no use in another place.
 */
export class Vault {
  readonly #secret: string | undefined;
  readonly #project: string;
  #key: CryptoKey | undefined;

  constructor(env: Pick<Env, 'STOREYBOARD_SECRET_KEY'>, project: string) {
    this.#secret = env.STOREYBOARD_SECRET_KEY;
    this.#project = project;
  }

  async seal(label: string, text: string): Promise<string> {
    const iv = randomBytes(12);
    const cipher = { name: 'AES-GCM', iv, additionalData: utf8.encode(label) };
    const sealed = await crypto.subtle.encrypt(cipher, await this.#deriveKey(), utf8.encode(text));
    return `v1.${toBase64(iv)}.${toBase64(new Uint8Array(sealed))}`;
  }

  async open(label: string, stored: string): Promise<string> {
    const key = await this.#deriveKey();
    const [, iv = '', sealed = ''] = stored.split('.');
    try {
      const cipher = { name: 'AES-GCM', iv: fromBase64(iv), additionalData: utf8.encode(label) };
      return new TextDecoder().decode(await crypto.subtle.decrypt(cipher, key, fromBase64(sealed)));
    } catch {
      throw new Problem(
        409,
        'unreadable-secret',
        'A stored secret was encrypted with another STOREYBOARD_SECRET_KEY. Restore that key, or replace the secret.',
      );
    }
  }

  async #deriveKey(): Promise<CryptoKey> {
    if (!this.#secret)
      throw new Problem(
        503,
        'no-secret-key',
        'Webhooks and trackers need the Worker secret STOREYBOARD_SECRET_KEY. Set it.',
      );
    this.#key ??= await crypto.subtle.deriveKey(
      { name: 'HKDF', hash: 'SHA-256', salt: utf8.encode(this.#project), info: utf8.encode('storeyboard vault v1') },
      await crypto.subtle.importKey('raw', utf8.encode(this.#secret), 'HKDF', false, ['deriveKey']),
      { name: 'AES-GCM', length: 256 },
      false,
      ['encrypt', 'decrypt'],
    );
    return this.#key;
  }
}
