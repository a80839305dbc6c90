import type { CheckFailure, CheckReport, SpecificationResult } from '@storeyboard/sdk';
import { CircleCheck, CircleX, MapPinPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useCan } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { Collapsible } from '../ui/collapsible.tsx';
import { pluralise, unique } from '../ui/format.ts';
import { Stats } from '../ui/states.tsx';
import { useShowMore } from '../ui/table.tsx';
import { withWordBreaks } from '../ui/word-breaks.tsx';
import { ObjectLink } from '../workspace/object-link.tsx';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { RaiseIssuesDialog, raiseTitleOf } from './dialogs.tsx';

interface Props {
  report: CheckReport | null;
  /** The file is left out when the report is of the one that the project keeps. */
  file?: File;
  source: ReactNode;
  notice?: ReactNode;
  children: ReactNode;
}

export function CheckReportView({ report, file, source, notice, children }: Props): ReactNode {
  const can = useCan();
  const [isRaising, setIsRaising] = useState(false);
  const { pass = [], fail = [] } = Object.groupBy(report?.specifications ?? [], ({ status }) => status);
  return (
    <div className="scroll">
      <div className="block stack tight">
        <div>
          <div className="row flush">
            <h3 className="grow">{report?.title || 'Requirements'}</h3>
            {children}
          </div>
          <p className="hint">{source}</p>
        </div>
        {notice}
        {report && (
          <Stats
            of={[
              ['Failed', fail.length, 'danger'],
              ['Passed', pass.length, 'good'],
            ]}
          />
        )}
        {report && can('reviewer') && (
          <Button icon={fail.length ? MapPinPlus : CircleCheck} onClick={() => setIsRaising(true)}>
            {raiseTitleOf(fail.length > 0)}
          </Button>
        )}
      </div>
      {[...[...fail, ...pass].entries()].map(([index, specification]) => (
        <Specification key={`${index} ${specification.name}`} result={specification} />
      ))}
      {isRaising && (
        <RaiseIssuesDialog
          file={file}
          names={unique([...fail, ...pass].map(({ name }) => name))}
          hasFailures={fail.length > 0}
          onClose={() => setIsRaising(false)}
        />
      )}
    </div>
  );
}

function Specification({ result }: { result: SpecificationResult }): ReactNode {
  const { select } = useSelectionActions();
  const { name, status, applicable, failed, failures, omitted, note, description, instructions } = result;
  const [shown, more] = useShowMore(failures);
  const objects = unique(failures.flatMap(({ object }) => object ?? []));
  const title = (
    <>
      {status === 'pass' ? (
        <CircleCheck color="var(--good)" aria-label="Passed" />
      ) : (
        <CircleX color="var(--danger)" aria-label="Failed" />
      )}
      <span className="grow">
        <span className="prose">{name}</span>
        <p className="hint">
          {applicable
            ? failed
              ? `${failed} of ${applicable} fail`
              : `Applies to ${applicable}`
            : 'Applies to nothing'}
        </p>
      </span>
    </>
  );
  return (
    <Collapsible title={title}>
      <div className="stack tight">
        <p className="hint prose">{[description, instructions, note].filter(Boolean).join('\n')}</p>
        {objects.length > 1 && (
          <Button className="small" onClick={() => select(objects, { reveal: true })}>
            Select the {objects.length} that fail
          </Button>
        )}
        {[...Map.groupBy(shown, ([, { requirement }]) => requirement)].map(([requirement, members]) => (
          <div key={requirement} className="stack tight">
            <p className="hint">{withWordBreaks(requirement)}</p>
            {members.map(([index, failure]) => (
              <FailureLine key={index} failure={failure} />
            ))}
          </div>
        ))}
        {more}
        {omitted > 0 && <p className="hint">And {pluralise(omitted, 'further failure')}.</p>}
      </div>
    </Collapsible>
  );
}

function FailureLine({ failure }: { failure: CheckFailure }): ReactNode {
  const { object, name, record, found } = failure;
  return (
    <p>
      {object ? <ObjectLink id={object} name={name} /> : `${name ?? failure.class} (#${record})`}{' '}
      <span className="error-text">{found === null ? 'no value' : `found ${found}`}</span>
    </p>
  );
}
