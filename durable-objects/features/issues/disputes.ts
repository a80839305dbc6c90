import { type IssueFieldsWith, issueFieldsWith } from '../../../core/issue-fields.ts';
import { mergeLabels, mergeObjects, samePin } from '../../../core/issues.ts';
import { sameJson, withoutUndefined } from '../../../core/json.ts';
import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import { invalid, tooLarge } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { safeParse } from '../../../core/schemas/common.ts';
import {
  type Dispute,
  IssueChanges,
  type IssueEvent,
  type IssueLists,
  type IssueRecord,
  type NewPin,
} from '../../../core/schemas/issues.ts';
import { SERVER_ACTOR } from '../../contracts/issues.ts';
import type { Room } from '../../sync/room.ts';
import type { IssueHistory } from './issue-history.ts';
import type { IssueFields, IssueStore } from './issue-store.ts';

type Field = IssueFieldsWith<'editable'>;

/** The lists merge, so only the other fields can be disputed. */
const DISPUTABLE_FIELDS = issueFieldsWith('editable').filter((field) => field !== 'labels' && field !== 'objects');

/** The server sets each of these along with a user's field, so they are held back together. */
const DERIVED_FIELDS: Partial<Record<Field, keyof IssueFields>> = { pin: 'place', assignee: 'assigneeExternal' };

/** Describes a user's change of an issue. */
interface UserChange {
  by: string;
  /** The user sent these values. */
  given: IssueChanges;
  /** These are the same values as they would be stored, with the fields that the server derives from them. */
  fields: IssueFields;
  seen: number | undefined;
  base: IssueLists | undefined;
}

/** Tells what has happened to an issue since the version that a user had seen. */
interface Unseen {
  /** Someone else was the last person to set each of these fields. */
  setByOthers: Set<string>;
  /** These lists have changed, and had these values before. */
  lists: IssueLists;
}

const sameValue = (field: string, a: unknown, b: unknown): boolean =>
  field === 'pin' && a && b ? samePin(a as NewPin, b as NewPin) : sameJson(a, b);

interface Dependencies {
  room: Room<ProjectMaps>;
  history: IssueHistory;
  issues: IssueStore;
}

/** Applies users' changes to issues, so that nobody replaces a value that they have not seen. */
export class Disputes {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** To refuse the change, this throws a Problem before it has written anything. */
  applyChange(was: IssueRecord, { by, given, fields, seen, base }: UserChange): void {
    const { room, history, issues } = this.#deps;
    if (seen !== undefined && seen > was.version)
      throw invalid('invalid', `seen: the issue has no version ${seen}. Its latest is ${was.version}.`);
    const { setByOthers, lists } = this.#since(was, seen ?? was.version, by);
    const applied = { ...fields, ...mergedLists(was, fields, { ...lists, ...base }) };
    const stamp = { by, at: new Date().toISOString(), version: was.version + 1 };
    const named = DISPUTABLE_FIELDS.filter((field) => fields[field] !== undefined);
    const late = named.filter((field) => setByOthers.has(field));

    const added: Dispute[] = [];
    for (const field of late) {
      if (!sameValue(field, fields[field], was[field]))
        added.push({ field, value: given[field], ...(field === 'pin' && { place: fields.place }), ...stamp });
      delete applied[field];
      delete applied[DERIVED_FIELDS[field] ?? field];
    }
    const isEnded = ({ field, value, by: author, version }: Dispute): boolean => {
      if (!named.includes(field as never)) return false;
      if (seen !== undefined && author === by) return true;
      if (setByOthers.has(field)) return false;
      return (seen !== undefined && seen >= version) || sameValue(field, value, given[field as Field]);
    };
    const ended = was.disputes.filter(isEnded);
    const disputes = [...was.disputes.filter((dispute) => !ended.includes(dispute)), ...added];
    if (added.length || ended.length) Object.assign(applied, { disputes, version: stamp.version });

    requireSpace({ ...was, ...applied });
    if (added.length) room.document.reserve(LIMITS.projectBytes, disputes, [was.disputes]);
    issues.change(was.id, applied, { id: by });
    const settled = named.filter((name) => !late.includes(name) && ended.some(({ field }) => field === name));
    if (settled.length) history.add(was.id, { kind: 'settled', ...stamp, changes: {}, settled });
    if (!added.length) return;
    const disputed = Object.fromEntries(added.map(({ field, value }) => [field, value]));
    history.add(was.id, { kind: 'disputed', ...stamp, changes: {}, disputed });
  }

  #since({ id, version }: IssueRecord, seen: number, user: string): Unseen {
    const unseen: Unseen = { setByOthers: new Set(), lists: {} };
    if (seen === version) return unseen;
    const setLater = new Set<string>();
    for (const event of this.#deps.history.each(id, { newestFirst: true })) {
      if (event.version === undefined) continue;
      if (event.version <= seen) break;
      const { labels, objects } = event.changes;
      Object.assign(unseen.lists, withoutUndefined({ labels: labels?.from, objects: objects?.from }));
      if (isFrom(event, SERVER_ACTOR.id)) continue;
      // Keeping a disputed value is a decision too, which a late change must not overturn.
      for (const field of [...Object.keys(event.changes), ...(event.settled ?? [])]) {
        if (!setLater.has(field) && !isFrom(event, user)) unseen.setByOthers.add(field);
        setLater.add(field);
      }
    }
    return unseen;
  }
}

/** What a tracker or a file brought is nobody's own, whatever name it bears and whoever imported it. */
const isFrom = ({ by, external, imported }: IssueEvent, user: string): boolean => by === user && !external && !imported;

function mergedLists(was: IssueRecord, { labels, objects }: IssueFields, base: IssueLists): IssueLists {
  const merged = withoutUndefined({
    labels: labels && base.labels && mergeLabels(base.labels, labels, was.labels),
    objects: objects && base.objects && mergeObjects(base.objects, objects, was.objects),
  });
  const [fault] = safeParse(IssueChanges, merged).error?.issues ?? [];
  if (fault) throw tooLarge(`With those that were added meanwhile, there are too many: ${fault.message}.`);
  return merged;
}

function requireSpace(issue: IssueRecord): void {
  if (!fitsBytes(JSON.stringify(issue), LIMITS.issueBytes))
    throw tooLarge(
      `An issue may be at most ${formatBytes(LIMITS.issueBytes)}, with its objects and disputes. Settle some disputes, or shorten it.`,
    );
}
