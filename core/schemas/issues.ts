import * as z from 'zod';
import type { IssueFieldType } from '../issue-fields.ts';
import { ISSUE_FIELDS, issueFieldsWith } from '../issue-fields.ts';
import { fitsBytes, formatBytes, formatCount, LIMITS } from '../limits.ts';
import { Name, ObjectId, Point, sizeLimit, Text, Timestamp, Uuid } from './common.ts';
import { EditValue, PropertyAddress } from './edits.ts';
import { Viewpoint } from './viewpoints.ts';

const NotBlank = Text.regex(/\S/, 'must not be blank');
const ExternalFlag = z
  .boolean()
  .meta({ description: 'The author is text from an import or a tracker, not a user id.' });

export const NewPin = z
  .object({
    model: Uuid,
    storey: ObjectId.nullish(),
    space: ObjectId.nullish(),
    object: ObjectId.nullish(),
    position: Point.nullish(),
  })
  .meta({ id: 'NewPin' });
/** Says where an issue is. Give as much as you know: the server works out the space and the storey from the rest. */
export type NewPin = z.infer<typeof NewPin>;

export const Pin = z
  .object({
    model: Uuid,
    storey: ObjectId.optional(),
    space: ObjectId.optional(),
    object: ObjectId.optional(),
    position: Point.optional(),
    orphaned: z.boolean(),
    path: z.array(ObjectId).meta({ description: 'The nodes that hold the pin, innermost first.' }),
  })
  .meta({ id: 'Pin' });
/** Says where an issue is in its model's current revision. It is `orphaned` while that revision lacks what it names. */
export type Pin = z.infer<typeof Pin>;

export const Place = z
  .object({ storey: z.string().nullable(), space: z.string().nullable(), object: z.string().nullable() })
  .meta({ id: 'Place', description: 'The names of what an issue is pinned to.' });
/** Holds the names of the storey, space and object that an issue is pinned to. */
export type Place = z.infer<typeof Place>;

export const IssueObject = z.object({ model: Uuid, object: ObjectId }).meta({ id: 'IssueObject' });
/** Names one of the objects that an issue is about. */
export type IssueObject = z.infer<typeof IssueObject>;

export const Expectation = PropertyAddress.extend({ value: EditValue }).meta({ id: 'Expectation' });
/** Names the value that an issue asks for. The issue resolves itself when an uploaded file has that value. */
export type Expectation = z.infer<typeof Expectation>;

export const Dispute = z
  .object({
    field: z.string(),
    value: z.unknown().meta({ description: 'The late value, as its author sent it.' }),
    place: Place.optional().meta({ description: 'The names of what a disputed pin is on.' }),
    by: z.string(),
    at: Timestamp,
    version: z.number().meta({ description: 'The first version of the issue that has this dispute.' }),
  })
  .meta({ id: 'Dispute' });
/** Holds a value that came too late: someone else had changed the field since the version that its author had seen. */
export type Dispute = z.infer<typeof Dispute>;

const MAX_LABELS = 100;

const IssueObjects = z
  .array(IssueObject)
  .refine(
    (objects) => objects.length <= LIMITS.issueObjects,
    sizeLimit(`an issue may name at most ${formatCount(LIMITS.issueObjects)} objects`),
  )
  .refine(
    (objects) => fitsBytes(JSON.stringify(objects), LIMITS.issueObjectsBytes),
    sizeLimit(`an issue's objects may be at most ${formatBytes(LIMITS.issueObjectsBytes)} as JSON`),
  );

const IssueLink = z.object({ tracker: Uuid, url: z.string() });

/** `input` checks what a user sends. `stored` is looser, because imports and earlier releases have written values too. */
const FIELD_SCHEMAS = {
  uuid: { input: Uuid, stored: Uuid },
  number: { input: z.number(), stored: z.number() },
  boolean: { input: z.boolean(), stored: z.boolean() },
  timestamp: { input: z.iso.datetime({ offset: true }), stored: Timestamp },
  text: { input: Text, stored: z.string() },
  requiredText: { input: NotBlank, stored: z.string() },
  name: { input: Name, stored: z.string() },
  optionalName: { input: Name.nullable(), stored: z.string().nullable() },
  names: {
    input: z.array(Name).max(MAX_LABELS, `an issue may have at most ${MAX_LABELS} labels`),
    stored: z.array(z.string()),
  },
  optionalDate: {
    input: z
      .union([z.iso.date(), z.iso.datetime({ offset: true })], 'must be a date such as 2027-03-31, or a date and time')
      .nullable(),
    stored: z.string().nullable(),
  },
  externalFlag: { input: z.never(), stored: ExternalFlag },
  pin: { input: NewPin.nullable(), stored: Pin.nullable() },
  place: { input: z.never(), stored: Place },
  objects: { input: IssueObjects, stored: z.array(IssueObject) },
  expectation: { input: Expectation.nullable(), stored: Expectation.nullable() },
  links: { input: z.never(), stored: z.array(IssueLink) },
  disputes: { input: z.never(), stored: z.array(Dispute) },
} satisfies Record<IssueFieldType, { input: z.ZodType; stored: z.ZodType }>;

type Fields = typeof ISSUE_FIELDS;
type FieldShape<Names, Side extends 'input' | 'stored'> = {
  [Field in keyof Fields as Field extends Names ? Field : never]: (typeof FIELD_SCHEMAS)[Fields[Field]['type']][Side];
};

function shapeOf<Names extends keyof Fields, Side extends 'input' | 'stored'>(
  names: Names[],
  side: Side,
): FieldShape<Names, Side> {
  const entries = names.map((name) => [name, FIELD_SCHEMAS[ISSUE_FIELDS[name].type][side]]);
  return Object.fromEntries(entries);
}

export const IssueRecord = z.object(shapeOf(issueFieldsWith('type'), 'stored'));
/** Describes an issue without its comments and viewpoints, as the project's live document holds it. */
export type IssueRecord = z.infer<typeof IssueRecord>;

const EditableFields = z.object(shapeOf(issueFieldsWith('editable'), 'input')).partial();

const Seen = z.int().min(0).optional().meta({
  description:
    'The `version` that the author had seen. Then labels and objects merge, and a field that someone else has changed since keeps their value, while this one goes to `disputes`.',
});

export const IssueChanges = EditableFields.extend({ seen: Seen }).meta({ id: 'IssueChanges' });
/**
 * Holds the fields of an issue to change. Those that are left out keep their values. `seen` is the `version` that the
 * author had seen: with it the change replaces nothing that someone else has set since, and without it the change wins.
 */
export type IssueChanges = z.infer<typeof IssueChanges>;

export const NewIssue = EditableFields.extend({ title: NotBlank, id: Uuid.optional() }).meta({ id: 'NewIssue' });
/** Holds the fields of an issue to raise. Only the title is required. */
export type NewIssue = z.infer<typeof NewIssue>;

export const NewComment = z.object({ text: NotBlank, viewpoint: Uuid.optional() });
/** Holds a comment to add, which may refer to one of the issue's viewpoints. */
export type NewComment = z.infer<typeof NewComment>;

export const Comment = z
  .object({
    id: Uuid,
    issue: Uuid,
    author: z.string(),
    external: ExternalFlag,
    text: z.string(),
    viewpoint: Uuid.optional(),
    createdAt: Timestamp,
    updatedAt: Timestamp.optional(),
    updatedBy: z.string().optional(),
  })
  .meta({ id: 'Comment' });
/** Describes a stored comment on an issue. */
export type Comment = z.infer<typeof Comment>;

export const Issue = IssueRecord.extend({ comments: z.array(Comment), viewpoints: z.array(Viewpoint) }).meta({
  id: 'Issue',
});
/** Describes an issue with its comments and viewpoints. */
export type Issue = z.infer<typeof Issue>;

export const IssueFilter = z
  .object({
    within: ObjectId.meta({ description: 'A node, at any depth, the pinned object, or one of `objects`.' }),
    model: z.string().max(100),
    status: z.string().max(255),
    assignee: z.string().max(255),
    label: z.string().max(255),
    search: z.string().max(200).meta({ description: 'Words in the title, description or place, or `#number`.' }),
  })
  .partial();
/** Narrows a list of issues. An issue must meet every condition that is given. */
export type IssueFilter = z.infer<typeof IssueFilter>;

export const IssueEvent = z
  .object({
    kind: z.enum(['created', 'updated', 'commented', 'comment-changed', 'comment-deleted', 'disputed', 'settled']),
    by: z.string(),
    external: z.literal(true).optional().meta({ description: '`by` is text from an import or a tracker.' }),
    imported: z.literal(true).optional().meta({ description: 'The change came from a file that `by` imported.' }),
    at: Timestamp,
    version: z.number().optional().meta({ description: 'The version that the issue got by this change.' }),
    changes: z.record(z.string(), z.object({ from: z.unknown(), to: z.unknown() })),
    comment: Uuid.optional(),
    disputed: z.record(z.string(), z.unknown()).optional().meta({ description: 'The late values, by field.' }),
    settled: z.array(z.string()).optional().meta({ description: 'The fields whose disputes ended.' }),
  })
  .meta({ id: 'IssueEvent' });
/** Describes one entry of an issue's history, with the old and new value of each field that changed. */
export type IssueEvent = z.infer<typeof IssueEvent>;

const IssueLists = IssueRecord.pick({ labels: true, objects: true }).partial();
/** Holds the fields of an issue whose concurrent changes merge. */
export type IssueLists = z.infer<typeof IssueLists>;

const action = { id: Uuid, issue: Uuid, by: z.string() };

export const Action = z.discriminatedUnion('kind', [
  z.object({ ...action, kind: z.literal('create'), fields: NewIssue.omit({ id: true }) }),
  // `base` has the lists as their author saw them, which may include changes that the version `seen` did not have yet.
  z.object({ ...action, kind: z.literal('update'), fields: IssueChanges, seen: Seen, base: IssueLists.optional() }),
  z.object({ ...action, kind: z.literal('comment'), fields: NewComment }),
]);
/** A reviewer adds this record to the project document's `actions` map. A comment takes its action's id. */
export type Action = z.infer<typeof Action>;
