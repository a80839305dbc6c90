import { setTimeout as sleep } from 'node:timers/promises';
import type { Board, ModelClient, ProjectClient, Review } from '@storeyboard/sdk';

export const PEOPLE = 20;
const DAYS = 21;
export const WORKING_HOURS = DAYS * 8;

export interface Team {
  project: ProjectClient;
  model: ModelClient;
  review: Review;
  board: Board;
  file: Blob;
  objects: string[];
  /** Drops the project's and the model's objects from memory, as Cloudflare does after ten idle seconds. */
  hibernate(): Promise<void>;
}

interface Activity {
  what: string;
  perMonth: number;
  /** The benchmark does the activity this many times. */
  samples: number;
  run(team: Team, sample: number): Promise<unknown>;
}

const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const SNAPSHOT = Buffer.concat([PNG_SIGNATURE, Buffer.alloc(200_000)]).toString('base64');
/** The moves are further apart than the SDK merges changes of presence. */
const CURSOR_PAUSE_MS = 120;

const objectAt = ({ objects }: Team, sample: number): string => objects[(sample * 37) % objects.length] as string;

/** A team on one project is taken to do this in a month. The amounts are assumed; what each costs is measured. */
export const MONTH: Activity[] = [
  {
    what: 'upload a revision',
    perMonth: 8,
    samples: 1,
    async run({ model, review, file }) {
      await model.upload(file);
      await model.plans.get(review.storeys()[0]?.id ?? '');
      // The search for findings follows drawing, and waiting for it charges it to this activity.
      await Array.fromAsync(model.findings());
    },
  },
  {
    what: 'export the corrected IFC',
    perMonth: 8,
    samples: 1,
    run: async ({ model }) => (await model.ifc()).body?.pipeTo(new WritableStream()),
  },
  {
    what: 'open the model: sockets, tree, findings, plan, 3D',
    perMonth: PEOPLE * DAYS * 2,
    samples: 2,
    async run({ project, model }) {
      const [review, board] = await Promise.all([model.open(), project.issues.open()]);
      await Array.fromAsync(model.objects.outlines());
      await Array.fromAsync(model.findings());
      await model.plans.get(review.storeys()[0]?.id ?? '');
      await (await model.revisions.ifc(review.revision()?.id ?? '')).body?.pipeTo(new WritableStream());
      review.close();
      board.close();
    },
  },
  {
    what: 'look at an object',
    perMonth: PEOPLE * DAYS * 100,
    samples: 100,
    run: (team, sample) =>
      Promise.all([
        team.model.objects.get(objectAt(team, sample)),
        Array.fromAsync(team.model.objects.templates(objectAt(team, sample))),
      ]),
  },
  {
    what: 'edit a property',
    perMonth: PEOPLE * DAYS * 20,
    samples: 100,
    run(team, sample) {
      team.review.set(objectAt(team, sample), 'Review', 'Note', `Checked ${sample}`);
      return team.review.saved();
    },
  },
  {
    what: 'raise an issue with a snapshot, comment twice, close it',
    perMonth: PEOPLE * DAYS,
    samples: 20,
    async run(team, sample) {
      const { project, model, board } = team;
      const { id } = board.create({
        title: `Issue ${sample}`,
        pin: { model: model.id, object: objectAt(team, sample) },
      });
      await board.saved();
      await project.issues.addViewpoint(id, { snapshot: SNAPSHOT });
      for (const text of ['Please have a look.', 'Done.']) {
        board.comment(id, text);
        await board.saved();
      }
      board.update(id, { status: 'closed' });
      await board.saved();
    },
  },
  {
    what: 'move the cursor, or renew presence',
    perMonth: PEOPLE * DAYS * 10_000,
    samples: 20,
    run({ review }, sample) {
      review.presence.set({ cursor: [sample, 0] });
      return sleep(CURSOR_PAUSE_MS);
    },
  },
  {
    what: 'wake both documents from hibernation',
    perMonth: WORKING_HOURS * 240,
    samples: 5,
    async run({ review, board, hibernate }, sample) {
      await hibernate();
      for (const { presence } of [review, board]) presence.set({ cursor: [0, sample] });
      await sleep(4 * CURSOR_PAUSE_MS);
    },
  },
];
