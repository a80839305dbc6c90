import type { IdempotentCreate } from '../../contracts/bcf.ts';
import type { BcfContext } from './context.ts';

/** Makes it, unless a request with the same key has; gives its id. */
export function createOnce({ once, room }: BcfContext, { id, key }: IdempotentCreate, make: () => void): string {
  const work = (): string => {
    make();
    return id;
  };
  return room.document.write(() => (key ? once.run(key, work) : work()));
}
