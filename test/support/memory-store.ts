/** A `LocalStore` of its own for one test, which clients can share as the tabs of one device do. */
export function memoryStore() {
  const values = new Map();
  const keysWith = (prefix) => [...values.keys()].filter((key) => key.startsWith(prefix)).sort();
  return {
    read: async (prefix) => keysWith(prefix).map((key) => structuredClone(values.get(key))),
    async write(entries) {
      for (const [key, value] of entries)
        value === undefined ? values.delete(key) : values.set(key, structuredClone(value));
    },
    async clear(prefix) {
      for (const key of keysWith(prefix)) values.delete(key);
    },
  };
}
