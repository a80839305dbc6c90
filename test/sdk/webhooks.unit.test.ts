import { verifyWebhook } from '@storeyboard/sdk/webhooks';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';

const SECRET = `whsec_${btoa('a secret of at least 24 bytes')}`;
const event = { type: 'issue.created', timestamp: '2027-01-01T00:00:00.000Z', data: { issue: { title: '窓' } } };
const body = JSON.stringify(event);

const headersAt = (time) => ({
  'Webhook-Id': 'id-1',
  'Webhook-Timestamp': `${Math.floor(time / 1000)}`,
  'Webhook-Signature': `v1,other ${new Webhook(SECRET).sign('id-1', new Date(time), body)}`,
});

test('a delivery verifies, however its body and headers are held', () => {
  const bytes = new TextEncoder().encode(body);
  const headers = headersAt(Date.now());
  for (const raw of [body, bytes, bytes.buffer, Buffer.from(body)])
    for (const held of [headers, new Headers(headers)])
      expect(verifyWebhook(raw, held, SECRET)).toEqual({ id: 'id-1', ...event });
});

test.for([
  ['a changed body', `${body} `, headersAt, SECRET],
  ['another secret', body, headersAt, `whsec_${btoa('another secret')}`],
  ['an old delivery', body, (now) => headersAt(now - 301_000), SECRET],
  ['no signature', body, () => ({}), SECRET],
])('%s is refused', ([, raw, headers, secret]) => {
  expect(() => verifyWebhook(raw, headers(Date.now()), secret)).toThrow(
    expect.objectContaining({ code: 'bad-signature' }),
  );
});

test('a parsed body is a mistake that the error names', () => {
  expect(() => verifyWebhook(event, headersAt(Date.now()), SECRET)).toThrow('raw body');
});
