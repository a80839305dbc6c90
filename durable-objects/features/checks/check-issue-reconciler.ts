import { fingerprint } from '../../../core/fingerprint.ts';
import { isDone } from '../../../core/issues.ts';
import { formatCount } from '../../../core/limits.ts';
import { Problem, tooLarge } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IssueNoteReason, RaisedIssues } from '../../../core/schemas/checks.ts';
import type { IssueRecord, NewPin } from '../../../core/schemas/issues.ts';
import { MAX_FAILURE_GROUPS, placeIdOf } from '../../../formats/ids/issue-tally.ts';
import type { IssueDraft, IssuePlan, IssueVerdict, SpecificationPlan } from '../../../formats/ids/issues.ts';
import type { PlannedIssues } from '../../contracts/checks.ts';
import type { Actor, ResolvedPin } from '../../contracts/issues.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Room } from '../../sync/room.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueFields, IssueStore } from '../issues/issue-store.ts';
import { type CheckIssueRow, type CheckIssueStore, LAST_SEEN } from './check-issue-store.ts';

/** An issue's title holds at most this much of the name of its space or storey. */
const MAX_PLACE_NAME_LENGTH = 255;

const NOTE_DETAILS: Record<IssueNoteReason, string> = {
  'other-grouping':
    'Still failing, and kept as they were grouped, so that nothing is raised twice. To group them anew, delete them for good.',
  moved: 'Still failing, and moved to where their objects are now.',
  trashed: 'Still failing, but in the trash, and so not raised again. Restore them, or delete them for good.',
  'objects-removed': 'Resolved. Some of their objects pass, and the others are gone or no longer concerned.',
  'objects-missing':
    'Left open: this revision lacks their objects, or the specification no longer applies to those. Unless the wrong file was uploaded, close them.',
  'specification-changed':
    'Left open: nothing fails now, but their specification has changed. Close them if the new one replaces it.',
  'specification-missing': 'Left open: this IDS file does not have their specification, so they were not checked.',
};

/** Holds what one call of `raise` works with, and collects its result. */
interface RaiseBatch {
  model: string;
  revision: number;
  actor: Actor;
  pins: Map<IssueDraft, ResolvedPin>;
  result: RaisedIssues;
}

function titleSuffixOf({ space, storey }: IssueRecord['place']): string {
  const where = space ?? storey;
  return where ? ` (${where.slice(0, MAX_PLACE_NAME_LENGTH).toWellFormed()})` : '';
}

function addNote({ notes }: RaisedIssues, reason: IssueNoteReason, issue: string): void {
  const note = notes.find((other) => other.reason === reason);
  if (note) note.issues.push(issue);
  else notes.push({ reason, detail: NOTE_DETAILS[reason], issues: [issue] });
}

/** Takes an issue's pin and title to another place, unless someone has changed them. */
function fieldsOnMove({ title, pin, place }: IssueRecord, from: string, to: ResolvedPin): IssueFields {
  if (placeIdOf(pin) !== from || pin?.object || pin?.position) return {};
  const suffix = titleSuffixOf(place);
  const name = title.slice(0, title.length - suffix.length);
  return { pin: to.pin, place: to.place, ...(title.endsWith(suffix) && { title: name + titleSuffixOf(to.place) }) };
}

interface Dependencies {
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  store: CheckIssueStore;
  issues: IssueStore;
  pins: IssuePins;
}

/** Carries out a check's plan for issues. */
export class CheckIssueReconciler {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Implements `ProjectChecksApi.raiseIssues`, in one transaction. */
  async raise(
    model: string,
    { plan, version }: PlannedIssues,
    actor: Actor,
    operation: string,
  ): Promise<RaisedIssues | undefined> {
    const { room, store, idempotency } = this.#deps;
    if (!plan)
      throw tooLarge(
        `The failures would make more than ${formatCount(MAX_FAILURE_GROUPS)} issues. Group them by storey, or take one specification at a time.`,
      );
    const pins = await this.#pinsFor(model, plan);
    return room.exclusive(() => {
      const earlier = idempotency.resultOf<RaisedIssues>(`raised ${operation}`);
      // A reply that an earlier release stored has no notes.
      if (earlier) return { ...earlier, notes: earlier.notes ?? [] };
      if (store.versionOf(model) !== version) return undefined;
      const result: RaisedIssues = { created: [], updated: [], resolved: [], unchanged: [], notes: [] };
      const batch = { model, revision: plan.revision, actor, pins, result };
      return room.document.write(() =>
        idempotency.run(`raised ${operation}`, () => {
          for (const specification of plan.specifications) {
            for (const draft of specification.drafts) this.#applyDraft(specification, draft, batch);
            for (const verdict of specification.verdicts) this.#applyVerdict(verdict, batch);
          }
          for (const issue of plan.unmatched)
            this.#applyVerdict({ issue, passes: false, reason: 'specification-missing' }, batch);
          return result;
        }),
      );
    });
  }

  /** The room's lock is not needed: a revision that comes meanwhile changes the version, and the plan is dropped. */
  async #pinsFor(model: string, { specifications }: IssuePlan): Promise<RaiseBatch['pins']> {
    const drafts = specifications.flatMap((specification) => specification.drafts);
    const wanted = new Map(drafts.map(({ storey, space }) => [placeIdOf({ storey, space }), { model, storey, space }]));
    const outcomes = await this.#deps.pins.resolve([...wanted.values()]);
    return new Map(
      drafts.map((draft) => {
        const outcome = outcomes.get(wanted.get(placeIdOf(draft)) as NewPin) as ResolvedPin | Problem;
        if (outcome instanceof Problem) throw outcome;
        return [draft, outcome];
      }),
    );
  }

  #applyDraft({ key, rule, name }: SpecificationPlan, draft: IssueDraft, batch: RaiseBatch): void {
    const { store, issues } = this.#deps;
    const { model, revision, result } = batch;
    const subject = { rule, revision, objects: draft.objects, failedInAll: draft.failedInAll };
    const row = draft.issue === undefined ? undefined : store.find(draft.issue);
    const record = row && issues.find(row.issue);
    if (row && !record) {
      addNote(result, 'trashed', row.issue);
      store.save({ ...row, specification: key, place: draft.movedFrom ?? placeIdOf(draft) }, subject);
      return;
    }
    const issue = row && record ? this.#update(record, row, draft, batch) : this.#create(name, draft, batch);
    const wording = fingerprint(draft.description);
    store.save(
      { issue, model, specification: key, place: placeIdOf(draft), wording, failing: LAST_SEEN.failing },
      subject,
    );
  }

  #create(name: string, draft: IssueDraft, { pins, actor, result }: RaiseBatch): string {
    const { pin, place } = pins.get(draft) as ResolvedPin;
    const title = (name.trim() || 'Unnamed specification') + titleSuffixOf(place);
    const fields = { title, description: draft.description, labels: ['IDS'], pin, place };
    const { id } = this.#deps.issues.add(crypto.randomUUID(), fields, actor);
    result.created.push(id);
    return id;
  }

  /**
   * Updates an issue that fails. One that was closed while it failed is waived, and stays closed. A description that
   * someone has changed is kept.
   */
  #update(
    record: IssueRecord,
    { wording, failing }: CheckIssueRow,
    draft: IssueDraft,
    { pins, actor, result }: RaiseBatch,
  ): string {
    const { description, movedFrom, keepsGrouping, failsAsBefore } = draft;
    const wasFailing = failing === LAST_SEEN.failing || (failing === LAST_SEEN.unknown && failsAsBefore);
    const reopens = wasFailing ? record.status.toLowerCase() === 'resolved' : isDone(record.status);
    const rewords = fingerprint(record.description) === wording && record.description !== description;
    const fields = {
      ...(reopens && { status: 'open' }),
      ...(rewords && { description }),
      ...(movedFrom !== undefined && fieldsOnMove(record, movedFrom, pins.get(draft) as ResolvedPin)),
    };
    this.#deps.issues.change(record.id, fields, actor);
    result[Object.keys(fields).length ? 'updated' : 'unchanged'].push(record.id);
    if (fields.pin) addNote(result, 'moved', record.id);
    else if (keepsGrouping) addNote(result, 'other-grouping', record.id);
    return record.id;
  }

  #applyVerdict({ issue, passes, reason }: IssueVerdict, { actor, result }: RaiseBatch): void {
    const { store, issues } = this.#deps;
    const record = issues.find(issue);
    // An issue that someone has opened again after it passed is theirs to settle.
    if (!record || store.find(issue)?.failing === LAST_SEEN.passing) return;
    if (reason !== 'specification-missing') store.setLastSeen(issue, passes ? 'passing' : 'unknown');
    if (isDone(record.status)) return;
    if (reason) addNote(result, reason, issue);
    if (!passes) return;
    issues.change(issue, { status: 'resolved' }, actor);
    result.resolved.push(issue);
  }
}
