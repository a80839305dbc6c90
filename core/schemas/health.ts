import * as z from 'zod';
import { Timestamp } from './common.ts';

export const Health = z
  .object({
    state: z.enum(['ok', 'retrying', 'failing', 'disabled']).meta({
      description: '`retrying` should pass by itself, as a rate limit does; `failing` needs an admin.',
    }),
    code: z.string().nullable().meta({ description: 'Why the state is not `ok`, as a stable code.' }),
    detail: z.string().nullable().meta({ description: 'The same for people, with what to do.' }),
    waiting: z.number().meta({ description: 'How much has yet to go out.' }),
    lastSuccessAt: Timestamp.nullable(),
    retryAt: Timestamp.nullable(),
  })
  .meta({ id: 'Health', description: 'How a webhook or tracker is doing.' });
/**
 * This tells how a webhook or a tracker is doing. The state `retrying` should pass by itself, and `failing` needs an
 * admin; `code` and `detail` say why. `waiting` counts what has yet to go out.
 */
export type Health = z.infer<typeof Health>;
