import { checkTarget } from '../../../connectors/http/target.ts';
import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import type { Env } from '../../platform/env.ts';
import type { Vault } from '../../platform/vault.ts';
import { type ConnectionSettings, credentialLabel, type TrackerConnection } from './connection-store.ts';

/** Returns a text that changes whenever a setting changes that the connection's client was made with. */
export const settingsKeyOf = ({ target, base_url, issue_type, credential }: TrackerConnection): string =>
  JSON.stringify([target, base_url, issue_type, credential]);

interface Dependencies {
  env: Env;
  vault: Vault;
}

/** Makes the clients that call trackers. */
export class TrackerClients {
  readonly #deps: Dependencies;
  readonly #cache = new Map<string, { settingsKey: string; client: TrackerClient }>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Checks the address again, because the operator may have forbidden private targets since it was stored. */
  create({ kind, target, base_url, issue_type }: ConnectionSettings, credential: string): TrackerClient {
    const baseUrl = base_url ?? TRACKER_CONNECTORS[kind].baseUrl ?? '';
    checkTarget(baseUrl, this.#deps.env);
    return TRACKER_CONNECTORS[kind].connect({ baseUrl, target, credential, issueType: issue_type });
  }

  /** Returns the same client while the settings stay the same, because a client remembers what it has looked up. */
  async forConnection(connection: TrackerConnection): Promise<TrackerClient> {
    const settingsKey = settingsKeyOf(connection);
    const cached = this.#cache.get(connection.id);
    if (cached?.settingsKey === settingsKey) return cached.client;
    const credential = await this.#deps.vault.open(credentialLabel(connection.id), connection.credential);
    const client = this.create(connection, credential);
    this.#cache.set(connection.id, { settingsKey, client });
    return client;
  }
}
