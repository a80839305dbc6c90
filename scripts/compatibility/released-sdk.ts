import assert from 'node:assert/strict';
import type { Claims, Sdk, SdkProject, Tab } from './sdk-clients.ts';
import { waitFor } from './service.ts';

interface Tabs {
  /** This tab runs the released SDK, and the other the present one. */
  old: Tab;
  present: Tab;
  room: string;
}

const valuesOf = ({ review }: Tab, property: string): unknown[] =>
  review.edits().flatMap(({ name, value }) => (name === property ? [value] : []));

const shows = (tab: Tab, property: string, ...values: string[]): Promise<unknown> =>
  waitFor(`${property} to be [${values}]`, () => String(valuesOf(tab, property)) === String(values));

async function raise({ old, present }: Tabs, title: string): Promise<string> {
  const { id } = present.board.create({ title });
  await waitFor('the issue', () => old.board.get(id));
  await present.saved();
  return id;
}

const CHECKS: Record<string, (tabs: Tabs) => Promise<void>> = {
  async 'edits and undoes'({ old, room }) {
    const stored = async (): Promise<unknown> => (await old.model.objects.get(room)).sets.Own?.Floor?.value;
    for (const value of ['tiles', 'slate']) {
      old.review.set(room, 'Own', 'Floor', value);
      await old.saved();
      assert.equal(await stored(), value);
    }
    await old.review.undo();
    await old.saved();
    assert.equal(await stored(), 'tiles');
  },

  async 'raises, changes and comments on issues'({ old, room }) {
    const live = old.board.create({ title: 'Raised', pin: { model: old.model.id, space: room } });
    old.board.update(live.id, { title: 'Changed', labels: ['doors'] });
    old.board.comment(live.id, 'Over the socket');
    await old.saved();
    await old.project.issues.update(live.id, { status: 'closed' });
    await old.project.issues.comment(live.id, 'Over HTTP');
    const { title, labels, status, pin, comments } = await old.project.issues.get(live.id);
    assert.deepEqual(
      [title, labels, status, pin?.space, comments.map(({ text }) => text)],
      ['Changed', ['doors'], 'closed', room, ['Over the socket', 'Over HTTP']],
    );
  },

  async 'follows a withdrawal, and edits on'({ old, present, room }) {
    old.review.set(room, 'Own', 'Wall', 'plaster');
    await shows(present, 'Wall', 'plaster');
    present.review.set(room, 'Own', 'Wall', 'brick');
    await shows(old, 'Wall', 'brick');
    await present.review.undo();
    await shows(old, 'Wall', 'plaster');
    old.review.set(room, 'Own', 'Wall', 'wood');
    await old.saved();
    await shows(present, 'Wall', 'wood');
  },

  async 'saves an offline edit of a value that has been withdrawn meanwhile'({ old, present, room }) {
    present.review.set(room, 'Own', 'Door', 'steel');
    await shows(old, 'Door', 'steel');
    old.review.disconnect();
    old.review.set(room, 'Own', 'Door', 'glass');
    await present.review.undo();
    await present.saved();
    old.review.connect();
    await old.saved();
    await shows(present, 'Door', 'glass');
  },

  async 'changes an issue that has a dispute'(tabs) {
    const { old, present } = tabs;
    const id = await raise(tabs, 'First');
    present.board.disconnect();
    present.board.update(id, { title: 'Late' });
    old.board.update(id, { title: 'Newer' });
    await old.saved();
    present.board.connect();
    await present.saved();
    old.board.update(id, { status: 'resolved' });
    await old.saved();
    const { status, disputes } = await present.project.issues.get(id);
    assert.deepEqual([status, disputes.map(({ value }) => value)], ['resolved', ['Late']]);
    assert.equal(old.board.get(id)?.title, 'Newer');
  },

  async 'follows an issue into the trash, and works on'(tabs) {
    const { old, present } = tabs;
    const id = await raise(tabs, 'Trashed');
    await present.project.issues.trash(id);
    await waitFor('the issue to leave', () => !old.board.get(id));
    await assert.rejects(old.project.issues.get(id), { code: 'not-found' });
    const next = old.board.create({ title: 'After the trash' });
    await old.saved();
    assert.equal((await present.project.issues.get(next.id)).title, 'After the trash');
  },
};

/** Returns what must be true of the released SDK against the present service, beside a client of the present one. */
export function releasedSdkClaims(project: SdkProject, Released: Sdk, Present: Sdk): Claims {
  async function openTabs(): Promise<Tabs> {
    const old = await project.open(Released, { token: await project.grant('old'), storage: false });
    const present = await project.open(Present, { token: await project.grant('present'), storage: false });
    return { old, present, room: old.review.spaces().at(-1)?.id as string };
  }

  return {
    ...Object.fromEntries(
      Object.entries(CHECKS).map(([claim, check]) => [
        `the released SDK ${claim}`,
        async () => check(await openTabs()),
      ]),
    ),

    async "the released SDK opens beside a newer tab's unsent withdrawal"() {
      const token = await project.grant('two tabs');
      const present = await project.open(Present, { token });
      present.review.set(present.review.spaces().at(-1)?.id as string, 'Own', 'Ceiling', 'open');
      await present.saved();
      present.review.disconnect();
      await present.review.undo();
      present.close();
      const old = await project.open(Released, { token });
      await old.saved();
      await (await project.open(Present, { token })).saved();
      await shows(old, 'Ceiling');
    },
  };
}
