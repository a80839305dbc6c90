import { Storeyboard } from '@storeyboard/sdk';
import type { EditRecord } from '../../core/schemas/edits.ts';
import { ADMIN_TOKEN, type BenchService, type ModelPaths } from '../support/service.ts';
import { nthEdit, tower } from './tower.ts';

const EDITS_PER_REQUEST = 2000;

/** This is a model of a tower, with the means to edit it. */
export interface TowerModel extends ModelPaths {
  id: string;
  spaces: string[];
  sdk: ReturnType<Storeyboard['project']>;
  /** Makes a valid edit record of the operator's, for a property that has no edit yet. */
  nextRecord(): EditRecord;
  /** Edits the first `count` properties over HTTP, replacing what is live. */
  overwrite(count: number): Promise<void>;
}

export async function createTowerModel(service: BenchService, nodes: number): Promise<TowerModel> {
  const built = tower(nodes);
  const model = await service.createEmptyModel();
  const [project, id] = [model.project, model.path].map((path) => path.split('/').at(-1)) as [string, string];
  const sdk = new Storeyboard({ url: service.url, token: ADMIN_TOKEN }).project(project);
  const revision = (await sdk.model(id).upload(built.file)).id;
  let edited = 0;
  return {
    ...model,
    id,
    spaces: built.spaces,
    sdk,
    nextRecord: () => ({
      id: crypto.randomUUID(),
      ...nthEdit(built, edited++),
      replaces: [],
      revision,
      by: 'operator',
    }),
    async overwrite(count) {
      edited = Math.max(edited, count);
      for (let from = 0; from < count; from += EDITS_PER_REQUEST) {
        const edits = Array.from({ length: Math.min(EDITS_PER_REQUEST, count - from) }, (_, i) =>
          nthEdit(built, from + i),
        );
        await sdk.model(id).edits.create(edits, { overwrite: true });
      }
    },
  };
}
