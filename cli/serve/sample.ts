import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type NewIssue, type Storeyboard, StoreyboardError } from '@storeyboard/sdk';
import { PACKAGE_ROOT } from '../package-root.ts';
import type { StateFolder } from './state.ts';

const ISSUES: (NewIssue & { room: string })[] = [
  {
    room: 'Chair store',
    title: 'Door too narrow for the chair trolleys',
    description: 'Stacked chairs are wheeled to the lecture room. Please widen the door.',
    priority: 'high',
    labels: ['doors'],
  },
  {
    room: 'Café',
    title: 'Confirm the number of seats',
    description: 'The model says 24 occupants, and the brief asks for 28.',
    labels: ['occupancy'],
  },
  {
    room: "Children's library",
    title: 'Use a floor that can be wiped clean',
    description: 'Carpet will not last here. Cork would be as quiet.',
    status: 'in-progress',
    labels: ['finishes'],
  },
  {
    room: 'Studio',
    title: 'No step-free way to the raised level',
    description: 'The studio and the archive are reached by steps only. Is there room for a platform lift?',
    priority: 'high',
    labels: ['accessibility'],
  },
];

const PROGRESS_FILE = 'sample.json';

/** Records how far the seeding has come. A step that a crash cut short is repeated with the same idempotency key. */
interface SeedProgress {
  key: string;
  project?: string;
  model?: string;
  token?: string;
  filled?: boolean;
}

function ignoreNotFound(error: unknown): undefined {
  if (!(error instanceof StoreyboardError && error.status === 404)) throw error;
}

/** Adds the sample building to a state folder. It is made once, and not again after it has been deleted. */
export class SampleSeeder {
  readonly #client: Storeyboard;
  readonly #state: StateFolder;
  readonly #progress: SeedProgress;

  constructor(client: Storeyboard, state: StateFolder) {
    this.#client = client;
    this.#state = state;
    this.#progress = JSON.parse(state.read(PROGRESS_FILE) ?? 'null') ?? { key: randomUUID() };
  }

  /** Makes the project and the empty model, which is quick. Returns undefined if the user has deleted either. */
  async ensureModel(): Promise<{ project: string; model: string } | undefined> {
    const idempotent = { idempotencyKey: this.#saveStep('key', this.#progress.key) };
    const project =
      this.#progress.project ??
      this.#saveStep(
        'project',
        (await this.#client.projects.create({ name: 'Sample: Mill Lane library' }, idempotent)).id,
      );
    try {
      const owner = this.#client.project(project);
      const model =
        this.#progress.model ??
        this.#saveStep('model', (await owner.models.create({ name: 'Architecture' }, idempotent)).id);
      await owner.model(model).get();
      return { project, model };
    } catch (error) {
      return ignoreNotFound(error);
    }
  }

  /** Returns a token for the sample alone, to print where the operator's must stay secret. */
  async token(project: string): Promise<string> {
    const grant = { user: { id: 'guest', name: 'Guest' }, role: 'admin' } as const;
    return (
      this.#progress.token ?? this.#saveStep('token', (await this.#client.project(project).tokens.create(grant)).token)
    );
  }

  async fill(address: { project: string; model: string }): Promise<void> {
    if (this.#progress.filled) return;
    await this.#uploadAndPin(address).catch(ignoreNotFound);
    this.#saveStep('filled', true);
  }

  async #uploadAndPin(address: { project: string; model: string }): Promise<void> {
    const { key } = this.#progress;
    const project = this.#client.project(address.project);
    const model = project.model(address.model);
    const file = readFileSync(join(PACKAGE_ROOT, 'dist/sample/library.ifc'));
    const revision = await model.upload(file, { filename: 'library.ifc', idempotencyKey: key });
    const { nodes } = await model.structure({ revision: revision.id });
    for (const [index, { room, ...issue }] of ISSUES.entries()) {
      const pin = { model: model.id, space: nodes.find((node) => node.longName === room)?.id };
      await project.issues.create({ ...issue, pin }, { idempotencyKey: `${key}-${index}` });
    }
  }

  #saveStep<Step extends keyof SeedProgress>(
    step: Step,
    value: Required<SeedProgress>[Step],
  ): Required<SeedProgress>[Step] {
    this.#progress[step] = value;
    this.#state.write(PROGRESS_FILE, JSON.stringify(this.#progress));
    return value;
  }
}
