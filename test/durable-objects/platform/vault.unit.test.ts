import { expect, test } from 'vitest';
import { Vault } from '../../../durable-objects/platform/vault.ts';

const vault = (key, project = 'p') => new Vault({ STOREYBOARD_SECRET_KEY: key }, project);

test('a sealed text opens only with its key, in its project and under its label', async () => {
  const sealed = await vault('key').seal('label', 'tøken');
  expect(await vault('key').open('label', sealed)).toBe('tøken');
  expect(await vault('key').seal('label', 'tøken')).not.toBe(sealed);
  for (const [other, label] of [
    [vault('other'), 'label'],
    [vault('key', 'other'), 'label'],
    [vault('key'), 'other'],
  ])
    await expect(other.open(label, sealed)).rejects.toMatchObject({ code: 'unreadable-secret' });
});

test('without a key nothing is stored, and the refusal names the setting', async () => {
  await expect(vault(undefined).seal('label', 'token')).rejects.toThrow('STOREYBOARD_SECRET_KEY');
});
