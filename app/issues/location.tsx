import type { IssueObject, LiveIssue } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { Boxes, MapPin, Target } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useProject } from '../project/context.ts';
import { useModels } from '../project/queries.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { OpenModelContext, useModelIndex, useOpenModel } from '../workspace/context.ts';
import { outlinesQuery } from '../workspace/queries.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { formatIssueLocation } from './format.ts';
import { useIsModelGone } from './use-model-issues.ts';

/** Shows where an issue is pinned, which objects it names, and what it expects. */
export function IssueLocation({ issue }: { issue: LiveIssue }): ReactNode {
  const project = useProject();
  const openModel = use(OpenModelContext)?.model.id;
  const { pin, objects, expects } = issue;
  const isModelGone = useIsModelGone(pin);
  const target = pin?.orphaned ? undefined : (pin?.object ?? pin?.space ?? pin?.storey);
  const location = formatIssueLocation(issue);
  return (
    <>
      <p className="row issue-place">
        <MapPin />
        {target && pin?.model === openModel ? (
          <SelectButton ids={[target]}>{location}</SelectButton>
        ) : pin && pin.model !== openModel && !isModelGone ? (
          <Link to={paths.issue(project.id, issue.id)}>{location}</Link>
        ) : (
          location
        )}
      </p>
      {[...Map.groupBy(objects, ({ model }) => model)].map(([model, named]) => (
        <p key={model} className="row issue-place">
          <Boxes />
          {model === openModel ? (
            <ObjectsHere objects={named} />
          ) : (
            <ObjectsElsewhere issue={issue.id} model={model} count={named.length} />
          )}
        </p>
      ))}
      {pin?.orphaned && (
        <Notice tone="warning">
          {isModelGone
            ? 'The model that this issue is pinned to has been deleted.'
            : 'The current revision no longer has what this issue is pinned to.'}
        </Notice>
      )}
      {expects && (
        <p className="row issue-place" title={expects.set}>
          <Target />
          <span>
            Resolves itself when a revision has {expects.name}: <strong>{formatValueWithUnit(expects.value)}</strong>
          </span>
        </p>
      )}
    </>
  );
}

function ObjectsHere({ objects }: { objects: IssueObject[] }): ReactNode {
  const { model, revision } = useOpenModel();
  const index = useModelIndex();
  // The index lacks the elements until their outlines have loaded.
  const isIndexWhole = useQuery(outlinesQuery(model, revision.id)).isSuccess;
  const present = objects.map(({ object }) => object).filter((id) => !isIndexWhole || index.get(id));
  const missing = objects.length - present.length;
  return (
    <span>
      {present.length > 0 && <SelectButton ids={present}>Select {pluralise(present.length, 'object')}</SelectButton>}
      {present.length > 0 && missing > 0 && ' · '}
      {missing > 0 && `${pluralise(missing, 'object is', 'objects are')} not in this revision`}
    </span>
  );
}

function ObjectsElsewhere({ issue, model, count }: { issue: string; model: string; count: number }): ReactNode {
  const project = useProject();
  const { data: models } = useModels();
  const name = models?.find(({ id }) => id === model)?.name;
  const objects = pluralise(count, 'object');
  if (name === undefined) return models ? `${objects} in a deleted model` : objects;
  return (
    <Link to={paths.model(project.id, model, { issue })}>
      {objects} in {name}
    </Link>
  );
}

function SelectButton({ ids, children }: { ids: string[]; children: ReactNode }): ReactNode {
  const { select } = useSelectionActions();
  return (
    <button type="button" className="link" title="Show the properties" onClick={() => select(ids, { reveal: true })}>
      {children}
    </button>
  );
}
