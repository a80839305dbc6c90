import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkTarget } from '../../connectors/http/target.ts';

// Addresses are only text here: nothing is looked up or connected to.
const strict = (address) => () => checkTarget(address, {});
const lenient = (address) => () => checkTarget(address, { STOREYBOARD_ALLOW_PRIVATE_TARGETS: '1' });

const PRIVATE = `localhost LOCALHOST. app.localhost printer.local metadata.google.internal nas.home.arpa intranet
  127.0.0.1 127.1 2130706433 0x7f000001 0177.0.0.1 ①②⑦.0.0.1 127.0.0.1. %31%32%37.0.0.1 0 0.0.0.0
  10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 169.254.169.254 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255
  [::] [::1] [::ffff:127.0.0.1] [::ffff:a00:1] [::127.0.0.1] [fc00::1] [fd00:ec2::254] [fe80::1] [fec0::1] [ff02::1]
  [64:ff9b::a00:1] [2002:a00:1::] [2001::1] [2001:db8::1]`.split(/\s+/);

test.for(PRIVATE)('%s is refused unless the setting allows it', (host) => {
  expect(strict(`https://${host}:8443/hook`)).toThrow(/not a public address.*STOREYBOARD_ALLOW_PRIVATE_TARGETS/);
  expect(lenient(`https://${host}:8443/hook`)).not.toThrow();
});

test.for([
  'hooks.example.com',
  'localhost.example.com',
  'bücher.example.org:8443',
  '172.15.255.255',
  '172.32.0.0',
  '[2600::1]',
])('%s is public', (host) => {
  expect(strict(`https://${host}/hook?a=b`)().search).toBe('?a=b');
  expect(strict(`http://${host}/hook`)).toThrow('must use https');
});

test.for([
  'example.com/hook',
  'ftp://example.com',
  'file:///etc/hosts',
  'javascript:1',
  'https://',
  'https://example.com@10.0.0.1/',
])('%s is refused whatever the setting', (address) => {
  expect(lenient(address)).toThrow(expect.objectContaining({ status: 422, code: 'invalid-target' }));
});

test('only the value 1 turns the setting on', () => {
  for (const value of ['0', '', 'false'])
    expect(() => checkTarget('https://10.0.0.1', { STOREYBOARD_ALLOW_PRIVATE_TARGETS: value })).toThrow('not a public');
});

test('no spelling of a private IPv4 address passes', async () => {
  const address = fc.tuple(fc.constantFrom(0, 10, 127), fc.nat(2 ** 24 - 1)).map(([net, rest]) => net * 2 ** 24 + rest);
  await fc.assert(
    fc.property(address, (number) => {
      const bytes = [24, 16, 8, 0].map((shift) => (number >>> shift) & 255);
      const octal = bytes.map((byte) => `0${byte.toString(8)}`).join('.');
      for (const host of [number, `0x${number.toString(16)}`, bytes.join('.'), octal, `[::ffff:${bytes.join('.')}]`])
        expect(strict(`https://${host}/`)).toThrow('not a public address');
    }),
    { seed: 5 },
  );
});
