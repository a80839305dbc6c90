// The schemas, the defaults and the history all follow from this table. It imports no zod, which the SDK does not ship.

/** Names the schemas of a value, which stand in schemas/issues.ts. */
export type IssueFieldType =
  | 'uuid'
  | 'number'
  | 'boolean'
  | 'timestamp'
  | 'text'
  | 'requiredText'
  | 'name'
  | 'optionalName'
  | 'names'
  | 'optionalDate'
  | 'externalFlag'
  | 'pin'
  | 'place'
  | 'objects'
  | 'expectation'
  | 'links'
  | 'disputes';

interface IssueField {
  type: IssueFieldType;
  /** Users set it, and its changes are in the history and in events. The server sets the other fields. */
  editable?: true;
  /** A new issue has this value, and so has one that was stored before the field existed. */
  default?: unknown;
  /** Its size has a small bound, so it can still change when the project is full. */
  small?: true;
}

export const ISSUE_FIELDS = {
  id: { type: 'uuid' },
  number: { type: 'number' },
  title: { type: 'requiredText', editable: true },
  description: { type: 'text', editable: true, default: '' },
  status: { type: 'name', editable: true, default: 'open', small: true },
  type: { type: 'optionalName', editable: true, default: null, small: true },
  priority: { type: 'optionalName', editable: true, default: null, small: true },
  assignee: { type: 'optionalName', editable: true, default: null, small: true },
  assigneeExternal: { type: 'boolean', default: false },
  due: { type: 'optionalDate', editable: true, default: null, small: true },
  labels: { type: 'names', editable: true, default: [] },
  author: { type: 'text' },
  external: { type: 'externalFlag', default: false },
  createdAt: { type: 'timestamp' },
  updatedAt: { type: 'timestamp' },
  updatedBy: { type: 'text' },
  pin: { type: 'pin', editable: true, default: null, small: true },
  place: { type: 'place', default: { storey: null, space: null, object: null } },
  objects: { type: 'objects', editable: true, default: [] },
  expects: { type: 'expectation', editable: true, default: null },
  links: { type: 'links', default: [] },
  viewpointCount: { type: 'number', default: 0 },
  version: { type: 'number', default: 0 },
  disputes: { type: 'disputes', default: [] },
} satisfies Record<string, IssueField>;

type Fields = typeof ISSUE_FIELDS;

export type IssueFieldsWith<Option extends keyof IssueField> = {
  [Name in keyof Fields]: Option extends keyof Fields[Name] ? Name : never;
}[keyof Fields];

/** Lists the fields that state an option, in the table's order. */
export const issueFieldsWith = <Option extends keyof IssueField>(option: Option): IssueFieldsWith<Option>[] =>
  Object.entries(ISSUE_FIELDS).flatMap(([name, field]) => (option in field ? (name as IssueFieldsWith<Option>) : []));

type Defaults = { [Name in IssueFieldsWith<'default'>]: Fields[Name]['default'] };

const FIELDS_WITH_DEFAULT = issueFieldsWith('default');

/** Fills in the fields that a new or an old issue lacks. An issue that lacks none is returned as it is. */
export function withIssueDefaults<Issue extends object>(issue: Issue): Issue & Omit<Defaults, keyof Issue> {
  const missing = FIELDS_WITH_DEFAULT.filter((name) => !(name in issue));
  if (!missing.length) return issue as Issue & Defaults;
  const defaults = missing.map((name) => [name, structuredClone(ISSUE_FIELDS[name].default)]);
  return { ...issue, ...Object.fromEntries(defaults) };
}
