// Set and property names come from users' files, so `__proto__` and `constructor` must be names like any other.

export const getOwn = <T>(dictionary: Record<string, T> | undefined, key: string): T | undefined =>
  dictionary && Object.hasOwn(dictionary, key) ? dictionary[key] : undefined;

export function setOwn<T>(dictionary: Record<string, T>, key: string, value: T): T {
  if (key === '__proto__')
    Object.defineProperty(dictionary, key, { value, enumerable: true, writable: true, configurable: true });
  else dictionary[key] = value;
  return value;
}
