import assert from 'node:assert/strict';
import type { StoreyboardOptions } from '@storeyboard/sdk';
import type { Claims, Sdk, SdkProject, Tab } from './sdk-clients.ts';

/** A user has left unsent work in this room, and saw it as `shown`. */
interface LeftWork {
  user: string;
  token: string;
  tab: Tab;
  room: string;
  shown: object;
}

/** Returns what a user sees of their work, whether or not it has been sent. */
async function workIn({ review, board }: Tab, room: string): Promise<object> {
  const { Own = {} } = (await review.object(room)).sets;
  return {
    storeys: review.storeys().map(({ name }) => name),
    values: Object.fromEntries(Object.entries(Own).map(([name, { value }]) => [name, value])),
    conflicts: review.conflicts().length,
    refused: review.refused().map(({ code, record }) => [code, record.value]),
    issues: board
      .list()
      .filter(({ author }) => author === review.user.id)
      .map(({ title, status, labels, pin, comments }) => ({
        title,
        status,
        labels,
        room: pin?.space,
        comments: comments.map(({ author, text }) => [author, text]),
      })),
  };
}

/** Saves some work, has one edit refused, and then works offline with every kind of record. */
async function work(tab: Tab, room: string): Promise<void> {
  const { review, board, model } = tab;
  await review.object(room);
  review.set(room, 'Own', 'Removed', 'soon gone');
  review.set(room, 'Own', 'Undone', 'before');
  const saved = board.create({ title: 'Saved', labels: ['doors'] });
  await tab.saved();
  review.set('no such object', 'Own', 'Refused', 'still to be copied');
  await assert.rejects(tab.saved());

  review.disconnect();
  board.disconnect();
  for (const value of ['oak', 'Eiche 🌳']) review.set(room, 'Own', 'Wood', value);
  review.remove(room, 'Own', 'Removed');
  review.set(room, 'Own', 'Undone', 'after');
  await review.undo();
  board.update(saved.id, { status: 'in-progress', labels: ['fire'] });
  board.comment(saved.id, 'On a saved issue');
  const { id } = board.create({ title: 'Unsent', pin: { model: model.id, space: room } });
  board.update(id, { title: 'Unsent, and renamed' });
  board.comment(id, 'On an unsent issue');
}

/** Leaves unsent work in IndexedDB with the released SDK. Returns what must be true of it after the update. */
export async function leaveUnsentWork(project: SdkProject, Released: Sdk, Present: Sdk): Promise<Claims> {
  async function leave(user: string, roomIndex: number, asFunction = false): Promise<LeftWork> {
    const token = await project.grant(user);
    const tab = await project.open(Released, { token: asFunction ? () => token : token });
    const room = tab.review.spaces()[roomIndex]?.id as string;
    await work(tab, room);
    return { user, token, tab, room, shown: await workIn(tab, room) };
  }
  const [ana, ben, cleo] = [await leave('ana', 0), await leave('ben', 1, true), await leave('cleo', 2)];
  for (const { tab } of [ana, ben]) tab.close();

  /** The server's own copy is read by a client that has no store, and so no refusals. */
  async function checkSaved({ user, token, room, shown }: LeftWork): Promise<void> {
    const tab = await project.open(Present, { token, storage: false });
    assert.deepEqual(await workIn(tab, room), { ...shown, refused: [] });
    const authors = tab.review.edits().flatMap(({ object, by }) => (object === room ? [by] : []));
    assert.deepEqual([...new Set(authors)], [user]);
  }

  async function reopen(
    left: LeftWork,
    options: (isOnline: () => boolean) => Omit<StoreyboardOptions, 'url'>,
  ): Promise<void> {
    let isOnline = false;
    const tab = await project.open(
      Present,
      options(() => isOnline),
    );
    assert.deepEqual(await workIn(tab, left.room), left.shown);
    assert.deepEqual([tab.review.status().unsaved, tab.board.status().unsaved], [5, 5]);
    isOnline = true;
    await tab.saved();
    await checkSaved(left);
  }

  const offline = (): Promise<never> => Promise.reject(new TypeError('There is no network.'));
  return {
    'unsent work opens whole offline, and is then sent': () =>
      reopen(ana, (isOnline) => ({
        token: ana.token,
        fetch: (...request) => (isOnline() ? fetch(...request) : offline()),
      })),

    'unsent work that was made with a token function opens for its user, and is then sent': () =>
      reopen(ben, (isOnline) => ({ user: ben.user, token: () => (isOnline() ? ben.token : offline()) })),

    async 'a tab that stayed open through the update sends its work'() {
      cleo.tab.review.connect();
      cleo.tab.board.connect();
      await cleo.tab.saved();
      await checkSaved(cleo);
    },
  };
}
