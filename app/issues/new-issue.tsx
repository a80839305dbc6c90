import { type Expectation, LIMITS, type LiveIssue, type NewViewpoint } from '@storeyboard/sdk';
import { useObject, useStatus } from '@storeyboard/sdk/react';
import { MapPin } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { useIssueBoard, useProject } from '../project/context.ts';
import { useMembers } from '../project/queries.ts';
import { readValue, ValueField } from '../properties/value-field.tsx';
import { formatValueWithUnit, propertyOf } from '../properties/values.ts';
import { errorMessage } from '../queries/errors.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Field, Form, SelectField, TextAreaField } from '../ui/form.tsx';
import { pluralise, unique } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';
import type { NewIssueDraft } from '../workspace/context.ts';
import { DraftContext, ModelIndexContext, useOpenModel, ViewpointContext } from '../workspace/context.ts';
import { choicesWithDefaults, PRIORITIES, parseLabels } from './format.ts';

interface Props {
  draft: NewIssueDraft;
  onCreated(issue: LiveIssue): void;
  onClose(): void;
}

export function NewIssueForm({ draft, onCreated, onClose }: Props): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const members = useMembers();
  const index = use(ModelIndexContext);
  const setPinning = use(DraftContext)?.setPinning;
  const capture = use(ViewpointContext)?.capture;
  const { online } = useStatus(board);
  const { pin, expects, objects = [] } = draft;
  const places = unique([pin?.storey, pin?.space, pin?.object].flatMap((id) => (id && index?.labelOf(id)) || []));

  const attach = (issue: string, viewpoint: NewViewpoint): Promise<unknown> =>
    board
      .saved()
      .then(() => project.issues.addViewpoint(issue, viewpoint))
      .catch((error) => notify(`The view was not saved with the issue. ${errorMessage(error)}`, { isFailure: true }));

  const create = (text: (name: string) => string, data: FormData): void => {
    if (data.has('objects') && objects.length > LIMITS.issueObjects)
      throw new Error(`An issue may name at most ${pluralise(LIMITS.issueObjects, 'object')}. Select fewer.`);
    const expected =
      expects && data.has('value')
        ? { ...expects, value: readValue(text('value'), { type: text('type'), value: expects.value }) }
        : expects;
    const issue = board.create({
      ...draft,
      title: text('title'),
      description: text('description'),
      assignee: text('assignee') || null,
      priority: text('priority') || null,
      due: text('due') || null,
      labels: parseLabels(text('labels')),
      objects: data.has('objects') ? objects : undefined,
      expects: expected,
    });
    const viewpoint = data.has('viewpoint') && capture?.();
    if (viewpoint) void attach(issue.id, viewpoint);
    onClose();
    onCreated(issue);
  };
  return (
    <>
      <header className="panel-head">
        <div className="row">
          <h2>New issue</h2>
        </div>
      </header>
      <div className="scroll block">
        <Form action="Create issue" onSubmit={create} onCancel={onClose}>
          {setPinning && (
            <p className="row issue-place">
              <MapPin />
              <span className="grow">{places.join(' · ') || 'Whole model'}</span>
              <Button className="small quiet" onClick={() => setPinning(true)}>
                {pin?.position ? 'Move' : 'Place'}
              </Button>
            </p>
          )}
          {objects.length > 0 && (
            <Checkbox name="objects" defaultChecked>
              About all {pluralise(objects.length, 'selected object')}
            </Checkbox>
          )}
          <Field
            key={draft.title}
            label="Title"
            name="title"
            defaultValue={draft.title}
            required
            pattern=".*\S.*"
            autoFocus
          />
          <TextAreaField label="Description" name="description" defaultValue={draft.description} />
          {expects && <ExpectedValue expects={expects} />}
          <div className="row top">
            <SelectField
              label="Assignee"
              name="assignee"
              defaultValue={draft.assignee ?? ''}
              options={[['', 'Nobody'], ...members.map(({ id, name }): [string, string] => [id, name])]}
            />
            <SelectField
              label="Priority"
              name="priority"
              defaultValue={draft.priority ?? ''}
              options={[['', 'None'], ...choicesWithDefaults(PRIORITIES, [draft.priority ?? null])]}
            />
          </div>
          <div className="row top">
            <Field label="Due" name="due" defaultValue={draft.due?.slice(0, 10)} type="date" max="9999-12-31" />
            <Field label="Labels" name="labels" defaultValue={draft.labels?.join(', ')} placeholder="fire, access" />
          </div>
          {capture && online && (
            <Checkbox name="viewpoint" defaultChecked>
              Save this 3D view with it
            </Checkbox>
          )}
        </Form>
      </div>
    </>
  );
}

function ExpectedValue({ expects: { object, set, name, value } }: { expects: Expectation }): ReactNode {
  const found = useObject(useOpenModel().review, object).object;
  const property = found && propertyOf(found, set, name);
  const isSimple = property && (typeof value !== 'object' || value === null);
  return (
    <div className="stack tight">
      {isSimple ? (
        <>
          <ValueField label={`Expected ${name}`} valueType={{ ...property, value }} />
          <input type="hidden" name="type" value={property.type ?? ''} />
        </>
      ) : (
        <p>
          Expected {name}: <strong>{formatValueWithUnit(value)}</strong>
        </p>
      )}
      <p className="hint">
        The issue resolves itself when a revision’s file has this value, and opens again if a later one loses it.
      </p>
    </div>
  );
}
