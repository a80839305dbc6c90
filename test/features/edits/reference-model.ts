/**
 * What the contract says of edits and pins, as plainly as possible. It keeps only a list of what happened, and works
 * out each answer from the start. It is told which thing each GlobalId stands for, where the service has to find out.
 *
 * - A file is `{[thing]: {id, name, storey, value}}`. Each thing has one property, whose value is `value`.
 * - A revision is `{file, parent, lineage, isDeleted}`. Its lineage is the uploads that led to it, its own included. A
 *   restored revision shares the lineage of the one that it restores, so the uploads in between never came.
 *
 * The contract leaves one case open, which about one script in 70 meets: an adopted edit, a later edit of its property
 * that is withdrawn, and a restore across them. The service keeps to what was live at the withdrawal; this replays it.
 */
export class ReferenceModel {
  revisions = [];
  #happenings = [];
  #pins = [];

  get current() {
    return this.revisions.at(-1);
  }

  upload(id, file) {
    const upload = { file };
    this.revisions.push({ id, file, lineage: [...(this.current?.lineage ?? []), upload], parent: this.current });
    this.#happenings.push(upload);
  }

  restore(id, parent) {
    this.revisions.push({ id, file: parent.file, lineage: parent.lineage, parent });
  }

  edit({ id, thing, value, by, replaces, revision }) {
    const madeOn = this.revisions.find((candidate) => candidate.id === revision);
    // Nobody knows any more what the author of an edit on a deleted revision saw.
    const seenIn = madeOn.isDeleted ? undefined : madeOn.file;
    const replaced = this.#happenings.filter(({ edit }) => replaces.includes(edit?.id)).map(({ edit }) => edit.value);
    const expected = seenIn ? [seenIn[thing].value, ...replaced] : [];
    this.#happenings.push({ edit: { id, thing, value, by, replaces, expected, seenIn } });
  }

  /** Returns how many of the edits were live, and so were withdrawn. */
  withdraw(ids) {
    const before = this.#happenings.length;
    for (const id of ids) if (this.edits().some((edit) => edit.id === id)) this.#happenings.push({ withdrawn: id });
    return this.#happenings.length - before;
  }

  pin(id, thing, position) {
    this.#pins.push({ id, thing, position, madeOn: this.current, first: this.lastSeen(thing).storey });
  }

  /** Returns a thing as the latest file that counts has it, or else as any file had it. */
  lastSeen(thing) {
    return [...this.revisions, ...this.current.lineage].findLast(({ file }) => file[thing]).file[thing];
  }

  /** Replays what happened. A withdrawn edit drops out, and an adopted one is `retiredBy` the file after. */
  edits() {
    let file;
    let edits = [];
    const isReplaced = (edit) => edits.some(({ replaces }) => replaces.includes(edit.id));
    const isLive = (edit) => !edit.retiredBy && !isReplaced(edit);
    const hasRival = (edit) => edits.some((it) => it.thing === edit.thing && it.value !== edit.value && isLive(it));
    const judge = ({ thing, value, expected, seenIn }) => {
      if (!file[thing]) return 'orphaned';
      if (file === seenIn) return 'pending';
      if (file[thing].value === value) return 'applied';
      return expected.includes(file[thing].value) ? 'pending' : 'conflict';
    };
    const isEditedSince = (edit) =>
      edits.some(
        (it, i) =>
          it.thing === edit.thing && it.retiredBy !== edit.retiredBy && (i > edits.indexOf(edit) || isLive(it)),
      );

    for (const happening of this.#happenings) {
      const wereLive = edits.filter(isLive);
      if (happening.edit) edits.push({ ...happening.edit, state: judge(happening.edit) });
      else if (happening.withdrawn) edits = edits.filter(({ id }) => id !== happening.withdrawn);
      else if (this.current.lineage.includes(happening)) {
        file = happening.file;
        const leaving = wereLive.filter((edit) => edit.state === 'applied' && !hasRival(edit));
        for (const edit of edits) edit.state = judge(edit);
        for (const edit of leaving) if (edit.state !== 'pending') edit.retiredBy = file;
      }
      for (const lost of edits.filter((edit) => edit.retiredBy && edit.state === 'pending' && !isEditedSince(edit)))
        lost.retiredBy = undefined;
    }
    return edits.filter(isLive).map((edit) => ({
      ...edit,
      object: this.lastSeen(edit.thing).id,
      stateAgainstFile: edit.state,
      state: edit.state !== 'orphaned' && hasRival(edit) ? 'conflict' : edit.state,
    }));
  }

  /** A pin is on the storey where its thing was last, and has its position only on the storey where it was `first`. */
  pins() {
    return this.#pins.map(({ id, thing, position, madeOn, first }) => {
      const later = this.revisions.slice(this.revisions.indexOf(madeOn) + 1);
      const storeyIn = (revision) =>
        later.includes(revision) ? (revision.file[thing] ?? { storey: storeyIn(revision.parent) }).storey : first;
      const storey = storeyIn(this.current);
      return {
        id,
        target: this.lastSeen(thing).id,
        storey: this.lastSeen(storey ?? thing).id,
        position: storey === first ? position : undefined,
        orphaned: !this.current.file[thing],
      };
    });
  }
}
