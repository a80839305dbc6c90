import type { Delivery } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useProject } from '../../project/context.ts';
import { Button } from '../../ui/button.tsx';
import { capitalise, pluralise } from '../../ui/format.ts';
import { Badge, QueryResult, type Tone } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { deliveriesQuery, webhooksQuery } from '../queries.ts';

const TONES: Record<Delivery['state'], Tone> = { delivered: 'good', pending: 'warning', failed: 'danger' };

function outcomeOf({ attempts }: Delivery): string {
  const last = attempts.at(-1);
  return last ? `${last.error ?? `HTTP ${last.status}`} (${pluralise(attempts.length, 'attempt')})` : 'Not tried yet';
}

export function Deliveries({ webhook }: { webhook: string }): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const deliveries = useQuery(deliveriesQuery(project, webhook));
  const redeliver = async ({ id }: Delivery): Promise<void> => {
    await project.webhooks.redeliver(webhook, id);
    void queryClient.invalidateQueries(webhooksQuery(project));
  };
  return (
    <QueryResult query={deliveries}>
      {(list) =>
        list.length ? (
          <Table headers={['Event', 'When', 'State', 'Last answer', '']} items={list}>
            {(delivery) => ({
              type: <code>{delivery.type}</code>,
              at: <Time at={delivery.createdAt} />,
              state: <Badge tone={TONES[delivery.state]}>{capitalise(delivery.state)}</Badge>,
              outcome: outcomeOf(delivery),
              again: (
                <Button className="small quiet" onClick={() => redeliver(delivery)}>
                  Send again
                </Button>
              ),
            })}
          </Table>
        ) : (
          <p className="hint">Nothing has been sent yet.</p>
        )
      }
    </QueryResult>
  );
}
