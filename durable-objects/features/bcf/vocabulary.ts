import { DEFAULT_STATUSES } from '../../../core/issues.ts';
import { LIMITS } from '../../../core/limits.ts';
import { EXTENSION_KINDS, type ExtensionKind, type Extensions, extensionsFrom } from '../../../formats/bcf/topic.ts';
import { PLACEHOLDER_TYPE, statusFrom } from '../../../formats/bcf/values.ts';
import type { VocabularyApi } from '../../contracts/bcf.ts';
import type { Database } from '../../platform/database.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';

const MOST_WORDS = 1000;

/** Offered until a file brings the project's own, since BCF tools let users choose only from a list. */
const SUGGESTED: Partial<Extensions> = {
  types: [PLACEHOLDER_TYPE, 'Clash', 'Request', 'Remark'],
  priorities: ['low', 'normal', 'high', 'critical'],
};

interface Dependencies {
  db: Database;
  members: MemberStore;
  issues: IssueStore;
}

/** The project's own statuses, labels and so on. They are offered, never enforced. */
export class ProjectVocabulary implements VocabularyApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.db.migrate('bcf-words', { archive: ['bcf_words'] }, [
      `CREATE TABLE bcf_words (seq INTEGER PRIMARY KEY, kind TEXT NOT NULL, word TEXT NOT NULL, spelling TEXT NOT NULL,
        UNIQUE (kind, word))`,
    ]);
  }

  /** A default status keeps the first other spelling that a file has for it, and goes back out in that spelling. */
  learn(words: Partial<Extensions>): void {
    const { db } = this.#deps;
    for (const kind of EXTENSION_KINDS)
      for (const spelling of words[kind]?.slice(0, MOST_WORDS) ?? []) {
        const word = kind === 'statuses' ? statusFrom(spelling) : spelling;
        const known = this.#spelling(kind, word);
        if (known === undefined) {
          if ((db.value('SELECT count(*) FROM bcf_words WHERE kind = ?', kind) as number) < MOST_WORDS)
            db.run('INSERT INTO bcf_words (kind, word, spelling) VALUES (?, ?, ?)', kind, word, spelling);
        } else if (known === word && spelling !== word)
          db.run('UPDATE bcf_words SET spelling = ? WHERE kind = ? AND word = ?', spelling, kind, word);
      }
  }

  /** How a status is written in BCF. */
  spelled(status: string): string {
    return this.#spelling('statuses', status) ?? status;
  }

  /** The defaults, then what files have declared, then what issues use. */
  words(): Extensions {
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
    for (const { status, type, priority, labels, assignee } of issues.after()) {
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
      const own = declared[kind].length ? declared[kind] : (SUGGESTED[kind] ?? []);
      return [...new Set([...(defaults[kind] ?? []), ...own, ...(used[kind as keyof typeof used] ?? [])])];
    });
  }

  /** The same, as BCF spells them. */
  extensions(): Extensions {
    const words = this.words();
    return { ...words, statuses: [...new Set(words.statuses.map((status) => this.spelled(status)))] };
  }

  #spelling(kind: ExtensionKind, word: string): string | undefined {
    return this.#deps.db.value('SELECT spelling FROM bcf_words WHERE kind = ? AND word = ?', kind, word);
  }
}
