import 'fake-indexeddb/auto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Board, ModelClient, ProjectClient, Review, Storeyboard, StoreyboardOptions } from '@storeyboard/sdk';
import { sampleBuilding } from '../sample-building/index.ts';
import { type ServiceProcess, waitFor } from './service.ts';

/** This is the client class of one commit's SDK. All of them share one IndexedDB, as the tabs of a browser do. */
export type Sdk = typeof Storeyboard;

/** Each SDK brings its own Yjs, which warns of the other. That is harmless, since they share no document. */
export const loadSdk = async (checkout: string): Promise<Sdk> =>
  (await import(pathToFileURL(join(checkout, 'sdk/dist/index.js')).href)).Storeyboard;

/** Each check rejects unless the claim that names it is true. */
export type Claims = Record<string, () => Promise<void>>;

/** A tab holds a model and its project's issues open. */
export interface Tab {
  project: ProjectClient;
  model: ModelClient;
  review: Review;
  board: Board;
  /** Waits until nothing is left to send, and rejects if the server refused something. */
  saved(): Promise<void>;
  close(): void;
}

/** The SDKs work in this project, whose answers are not compared. */
export class SdkProject {
  readonly #service: ServiceProcess;
  readonly #tabs: Tab[] = [];
  #project = '';
  #model = '';

  constructor(service: ServiceProcess) {
    this.#service = service;
  }

  get #path(): string {
    return `/v1/projects/${this.#project}`;
  }

  async create(): Promise<void> {
    this.#project = (await this.#service.json('POST', '/v1/projects', { name: 'SDK' })).id;
    this.#model = (await this.#service.json('POST', `${this.#path}/models`, { name: 'Architecture' })).id;
    await this.#service.uploadRevision(`${this.#path}/models/${this.#model}`, sampleBuilding());
  }

  async grant(id: string): Promise<string> {
    const request = { user: { id, name: id }, role: 'editor' };
    return (await this.#service.json<{ token: string }>('POST', `${this.#path}/tokens`, request)).token;
  }

  async open(Client: Sdk, options: Omit<StoreyboardOptions, 'url'>): Promise<Tab> {
    const project = new Client({ url: this.#service.url, ...options }).project(this.#project);
    const model = project.model(this.#model);
    const [review, board] = await Promise.all([model.open(), project.issues.open()]);
    const documents = [review, board];
    const tab: Tab = {
      project,
      model,
      review,
      board,
      async saved() {
        await waitFor('the work to be sent', () =>
          documents.every((live) => live.status().saved || live.status().error),
        );
        await Promise.all(documents.map((live) => live.saved()));
      },
      close() {
        for (const live of documents) live.close();
      },
    };
    this.#tabs.push(tab);
    return tab;
  }

  /** An open document would keep the process running. */
  closeTabs(): void {
    for (const tab of this.#tabs) tab.close();
  }
}
