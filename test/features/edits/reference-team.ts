import { expect } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import {
  FIRST_FILE,
  globalId,
  PROPERTY,
  toIfc,
  UNRELATED_FILE,
  UNRELATED_FILE_WITH_NAMESAKE,
} from './reference-files.ts';
import { ReferenceModel } from './reference-model.ts';

export const USERS = ['ana', 'ana', 'ben'];
const POSITION = [1, 2, 1];

const pick = (items, n) => items[n % items.length];
const idsOf = (edits) => edits.map(({ id }) => id);
const thingOf = (object) => object.slice(1, object.indexOf('_'));

/** An author and some reviewers. Each of their acts is done to the service, and told to the reference model. */
export class Team {
  reference = new ReferenceModel();
  /** The model in the author's own program. */
  #draft = structuredClone(FIRST_FILE);

  constructor(service, meet) {
    this.service = service;
    this.meet = meet;
  }

  async start() {
    this.model = await this.service.model(toIfc(FIRST_FILE));
    this.reference.upload(this.model.revision, FIRST_FILE);
    this.clients = await Promise.all(
      USERS.map(async (user) => {
        const own = await member(this.service, this.model, user);
        return { user, token: own.grant.token, review: await own.review(), board: await own.board() };
      }),
    );
  }

  /** The reference hears of a client's work when the service does. */
  async #send(client, tell) {
    if (client.unsent) return client.unsent.push(tell);
    await Promise.all([client.review.saved(), client.board.saved()]);
    tell();
  }

  #tellEdits(edits) {
    for (const edit of edits) {
      if (this.#revision(edit.revision).isDeleted) this.meet('edit on a deleted revision');
      else if (edit.revision !== this.reference.current.id) this.meet('late edit');
      this.reference.edit({ ...edit, thing: thingOf(edit.object) });
    }
  }

  #tellWithdrawal(ids) {
    const before = idsOf(this.reference.edits());
    if (this.reference.withdraw(ids) < ids.length) this.meet('withdrawal of what is not live');
    const returned = this.reference.edits().filter(({ id }) => !before.includes(id));
    if (returned.length) this.meet('return after a withdrawal');
    if (returned.length > ids.length) this.meet('return of rivals');
  }

  #revision = (id) => this.reference.revisions.find((revision) => revision.id === id);
  #fileSeenBy = ({ review }) => this.#revision(review.revision().id).file;
  #liveIds = (thing) => idsOf(this.reference.edits().filter((edit) => edit.thing === thing));
  /** A file that lacks the wanted thing gives its last one instead. */
  #thingIn = (file, wanted) => (file[wanted] ? wanted : Object.keys(file).at(-1));

  async set({ client, thing: wanted, value }, others = []) {
    const file = this.#fileSeenBy(client);
    const things = [...new Set([wanted, ...others].map((thing) => this.#thingIn(file, thing)))];
    const edits = client.review.change(things.map((thing) => ({ object: file[thing].id, ...PROPERTY, value })));
    if (!client.unsent)
      expect(edits.map(({ replaces }) => replaces.toSorted())).toEqual(things.map((it) => this.#liveIds(it).sort()));
    await this.#send(client, () => this.#tellEdits(edits));
  }

  setSeveral = (step) => this.set(step, ['WallB', 'Ground']);

  /** Overwrites what is live, or else stands beside it, made on any revision. */
  async post({ client, thing: wanted, value, n }) {
    const isBlind = n % 2 === 1;
    const { id: revision, file } = isBlind ? pick(this.reference.revisions.slice(-3), n) : this.reference.current;
    const thing = this.#thingIn(file, wanted);
    const edit = { object: file[thing].id, ...PROPERTY, value, ...(isBlind && { replaces: [], revision }) };
    const { edits } = await this.service.post(`${this.model.path}/edits`, { edits: [edit] }, client.token);
    this.#tellEdits([{ id: edits[0].id, by: client.user, replaces: this.#liveIds(thing), revision, ...edit }]);
  }

  async settleAndUndo(step) {
    await this.post({ ...step, value: 'one', n: 1 });
    await this.post({ ...step, value: 'two', n: 3 });
    await this.compare();
    await this.set(step);
    await this.undo(step);
  }

  async undoAndRedo(step) {
    await this.undo(step);
    await this.redo(step);
  }

  async undo({ client }) {
    const ids = idsOf(await client.review.undo());
    if (ids.length) this.meet(client.unsent ? 'undo offline' : 'undo');
    await this.#send(client, () => this.#tellWithdrawal(ids));
  }

  async redo({ client }) {
    const edits = client.review.redo();
    if (edits.length) this.meet('redo');
    await this.#send(client, () => this.#tellEdits(edits));
  }

  async withdrawAsAdmin({ thing, n }) {
    const history = await this.service.list(`${this.model.path}/history`);
    const ids = idsOf(history.filter(({ object }) => thingOf(object) === thing).slice(-1 - (n % 3))).reverse();
    await this.service.post(`${this.model.path}/edits/withdraw`, { ids });
    this.#tellWithdrawal(ids);
  }

  /** No file tells where a late pin belongs once its revisions are deleted, so pins and deletions do not overlap. */
  async pin({ client, thing: wanted }) {
    if (client.hasMissedDeletion) return;
    client.hasUnsentPin = Boolean(client.unsent);
    const file = this.#fileSeenBy(client);
    const thing = this.#thingIn(file, wanted);
    const { id, storey } = file[thing];
    const target = thing.startsWith('Wall')
      ? { object: id, position: POSITION }
      : { [storey ? 'space' : 'storey']: id };
    const issue = client.board.create({ title: thing, pin: { model: this.model.id, ...target } });
    await this.#send(client, () => this.reference.pin(issue.id, thing, target.position));
  }

  leave({ client }) {
    client.unsent ??= [];
    for (const live of [client.review, client.board]) live.disconnect();
  }

  async comeBack({ client }) {
    const unsent = client.unsent ?? [];
    Object.assign(client, { unsent: undefined, hasUnsentPin: false, hasMissedDeletion: false });
    for (const live of [client.review, client.board]) live.connect();
    await this.#send(client, () => unsent.map((tell) => tell()));
  }

  async #upload(draft) {
    const file = structuredClone(draft);
    // Nobody can recognise a thing that gets a new GlobalId together with another name or storey, so no file does that.
    const { lineage } = this.reference.current;
    const description = (of, thing) => `${of[thing].name} in ${of[of[thing].storey]?.name}`;
    for (const thing of Object.keys(file)) {
      const earlier = lineage.map((upload) => upload.file).filter((it) => it[thing]);
      if (!earlier.length) continue;
      const last = earlier.at(-1);
      if (
        earlier.every((it) => it[thing].id !== file[thing].id) &&
        description(last, thing) !== description(file, thing)
      )
        file[thing].id = last[thing].id;
      if (file[thing].id !== last[thing].id && this.#liveIds(thing).length) {
        const isEarlier = earlier.some((it) => it[thing].id === file[thing].id);
        this.meet(
          isEarlier ? 'earlier GlobalId' : this.reference.current.file[thing] ? 'new GlobalId' : 'skipped revision',
        );
      }
    }
    const unadopted = idsOf(this.reference.edits().filter((edit) => edit.stateAgainstFile !== 'applied'));
    const { id, summary } = await this.service.revise(this.model, toIfc(file));
    this.reference.upload(id, file);
    const returned = this.reference
      .edits()
      .filter((edit) => edit.stateAgainstFile === 'pending' && !unadopted.includes(edit.id)).length;
    if (returned) this.meet('lost correction');
    const orphanedPins = this.reference.pins().filter(({ orphaned }) => orphaned).length;
    expect({ returned: 0, orphanedPins: 0, ...summary }).toMatchObject({ returned, orphanedPins });
  }

  #export(thing, change) {
    if (this.#draft[thing]) Object.assign(this.#draft[thing], change);
    return this.#upload(this.#draft);
  }

  exportAgain = () => this.#upload(this.#draft);
  exportValue = ({ thing, value }) => this.#export(thing, { value });
  exportOtherId = ({ thing, n }) => this.#export(thing, { id: globalId(thing, n % 4) });
  moveToOtherStorey = ({ n }) => this.#export(n < 8 ? 'WallA' : 'Hall', { storey: pick(['Upper', 'Ground'], n) });
  renameStorey = ({ n }) => this.#export('Ground', { name: pick(['Ground', 'Ground floor'], n) });
  uploadWrongFile = ({ n }) => this.#upload(pick([UNRELATED_FILE, UNRELATED_FILE_WITH_NAMESAKE], n));

  adopt() {
    for (const { thing, value } of this.reference.edits()) if (this.#draft[thing]) this.#draft[thing].value = value;
    return this.exportAgain();
  }

  loseCorrections() {
    for (const thing of Object.values(this.#draft)) thing.value = 'old';
    return this.exportAgain();
  }

  exportWithout({ n }) {
    const { [pick(['WallA', 'Hall'], n)]: _, ...rest } = this.#draft;
    return this.#upload(rest);
  }

  #earlierRevision = (n) =>
    pick(
      this.reference.revisions
        .slice(0, -1)
        .filter(({ isDeleted }) => !isDeleted)
        .slice(-4),
      n,
    );

  async restore({ n }) {
    const source = this.#earlierRevision(n);
    if (!source) return;
    const before = this.expected();
    const { id } = await this.service.post(`${this.model.path}/revisions/${source.id}/restore`);
    expect(await this.service.settled(this.model, id)).toMatchObject({ status: 'ready', current: true });
    if (!this.reference.current.lineage.includes(source.lineage.at(-1))) this.meet('restore of what a restore undid');
    this.reference.restore(id, source);
    const after = this.expected();
    for (const kind of ['edits', 'pins']) if (`${after[kind]}` !== `${before[kind]}`) this.meet(`restore of ${kind}`);
  }

  async deleteRevision({ client, n }) {
    const seen = this.#revision(client.review.revision().id);
    const revision = seen === this.reference.current || seen.isDeleted ? this.#earlierRevision(n) : seen;
    if (!revision || this.clients.some(({ hasUnsentPin }) => hasUnsentPin)) return;
    for (const each of this.clients) each.hasMissedDeletion = Boolean(each.unsent);
    await this.service.delete(`${this.model.path}/revisions/${revision.id}`);
    revision.isDeleted = true;
  }

  evict = () => this.service.evict('ModelObject', `${this.model.project.id}/${this.model.id}`);

  expected = () => outline(this.reference.edits(), this.reference.pins());

  /** Checks the service, and every client that is online, against the reference. */
  async compare() {
    const expected = this.expected();
    const [edits, issues] = await Promise.all([
      this.service.list(`${this.model.path}/edits`),
      this.service.list(`${this.model.project.path}/issues`),
    ]);
    expect(outline(edits, issues.map(pinOf))).toEqual(expected);
    for (const { review, board } of this.clients.filter(({ unsent }) => !unsent))
      await expect
        .poll(() => [review.revision().id, outline(review.edits(), board.list().map(pinOf))], {
          interval: 2,
          timeout: 5000,
        })
        .toEqual([this.reference.current.id, expected]);
    for (const { state } of edits) this.meet(state);
    for (const { orphaned } of this.reference.pins()) if (orphaned) this.meet('orphaned pin');
  }

  close() {
    for (const { review, board } of this.clients) for (const live of [review, board]) live.close();
  }
}

const pinOf = ({ id, pin }) => ({ ...pin, id, target: pin.object ?? pin.space ?? pin.storey });

const outline = (edits, pins) => ({
  edits: edits.map(({ id, object, value, state, by }) => `${object} ${value} ${state} by ${by} ${id}`).sort(),
  pins: pins
    .map(({ id, target, storey, position, orphaned }) => `${target} on ${storey} at ${position} ${orphaned} ${id}`)
    .sort(),
});
