import { DEFAULT_STATUSES } from '../../../core/issues.ts';
import { LIMITS } from '../../../core/limits.ts';
import { EXTENSION_KINDS, type ExtensionKind, type Extensions, extensionsFrom } from '../../../formats/bcf/topic.ts';
import { PLACEHOLDER_TYPE, statusFrom } from '../../../formats/bcf/values.ts';
import type { VocabularyApi } from '../../contracts/bcf.ts';
import type { Database } from '../../platform/database.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';

const MAX_VALUES_PER_KIND = 1000;

/** These are offered until a file brings the project's own, since BCF tools let users choose only from a list. */
const SUGGESTED_VALUES: Partial<Extensions> = {
  types: [PLACEHOLDER_TYPE, 'Clash', 'Request', 'Remark'],
  priorities: ['low', 'normal', 'high', 'critical'],
};

interface Dependencies {
  db: Database;
  members: MemberStore;
  issues: IssueStore;
}

export class ProjectVocabulary implements VocabularyApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.db.migrate('bcf-words', { archive: ['bcf_words'] }, [
      `CREATE TABLE bcf_words (seq INTEGER PRIMARY KEY, kind TEXT NOT NULL, word TEXT NOT NULL, spelling TEXT NOT NULL,
        UNIQUE (kind, word))`,
    ]);
  }

  add(values: Partial<Extensions>): void {
    const { db } = this.#deps;
    for (const kind of EXTENSION_KINDS)
      for (const spelling of values[kind]?.slice(0, MAX_VALUES_PER_KIND) ?? []) {
        const value = kind === 'statuses' ? statusFrom(spelling) : spelling;
        const known = this.#storedSpelling(kind, value);
        if (known === undefined) {
          if ((db.value('SELECT count(*) FROM bcf_words WHERE kind = ?', kind) as number) < MAX_VALUES_PER_KIND)
            db.run('INSERT INTO bcf_words (kind, word, spelling) VALUES (?, ?, ?)', kind, value, spelling);
        } else if (known === value && spelling !== value)
          db.run('UPDATE bcf_words SET spelling = ? WHERE kind = ? AND word = ?', spelling, kind, value);
      }
  }

  /** Returns a status as it is written in BCF. */
  statusSpelling(status: string): string {
    return this.#storedSpelling('statuses', status) ?? status;
  }

  values(): Extensions {
    const { db, issues, members } = this.#deps;
    const declared = extensionsFrom((kind) =>
      db.all<{ word: string }>('SELECT word FROM bcf_words WHERE kind = ? ORDER BY seq', kind).map(({ word }) => word),
    );
    const used = {
      statuses: new Set<string>(),
      types: new Set<string>(),
      priorities: new Set<string>(),
      labels: new Set<string>(),
      users: new Set<string>(),
    };
    for (const { status, type, priority, labels, assignee } of issues.each()) {
      used.statuses.add(status);
      if (type) used.types.add(type);
      if (priority) used.priorities.add(priority);
      if (assignee) used.users.add(assignee);
      for (const label of labels) used.labels.add(label);
    }
    const defaults: Partial<Extensions> = {
      statuses: [...DEFAULT_STATUSES],
      users: members.list({ limit: LIMITS.issues }).items.map(({ id }) => id),
    };
    return extensionsFrom((kind) => {
      const own = declared[kind].length ? declared[kind] : (SUGGESTED_VALUES[kind] ?? []);
      return [...new Set([...(defaults[kind] ?? []), ...own, ...(used[kind as keyof typeof used] ?? [])])];
    });
  }

  extensions(): Extensions {
    const values = this.values();
    return { ...values, statuses: [...new Set(values.statuses.map((status) => this.statusSpelling(status)))] };
  }

  #storedSpelling(kind: ExtensionKind, value: string): string | undefined {
    return this.#deps.db.value('SELECT spelling FROM bcf_words WHERE kind = ? AND word = ?', kind, value);
  }
}
