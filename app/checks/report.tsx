import type { CheckFailure, CheckReport, SpecificationResult } from '@storeyboard/sdk';
import { CircleCheck, CircleX, MapPinPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useCan } from '../project/context.ts';
import { breakable } from '../ui/breakable.tsx';
import { Button } from '../ui/button.tsx';
import { Fold } from '../ui/fold.tsx';
import { counted, distinct } from '../ui/format.ts';
import { Figures } from '../ui/states.tsx';
import { useFirst } from '../ui/table.tsx';
import { ObjectLink } from '../workspace/object-link.tsx';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { RaiseDialog } from './dialogs.tsx';

interface Props {
  report: CheckReport | null;
  /** Left out for the file that the project keeps. */
  file?: File;
  source: ReactNode;
  notice?: ReactNode;
  children: ReactNode;
}

export function Report({ report, file, source, notice, children }: Props): ReactNode {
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
          <Figures
            of={[
              ['Failed', fail.length, 'danger'],
              ['Passed', pass.length, 'good'],
            ]}
          />
        )}
        {fail.length > 0 && can('reviewer') && (
          <Button icon={MapPinPlus} onClick={() => setIsRaising(true)}>
            Turn failures into issues
          </Button>
        )}
      </div>
      {[...[...fail, ...pass].entries()].map(([place, specification]) => (
        <Specification key={`${place} ${specification.name}`} result={specification} />
      ))}
      {isRaising && (
        <RaiseDialog file={file} names={distinct(fail.map(({ name }) => name))} onClose={() => setIsRaising(false)} />
      )}
    </div>
  );
}

function Specification({ result }: { result: SpecificationResult }): ReactNode {
  const { select } = useSelectionActions();
  const { name, status, applicable, failed, failures, omitted, note, description, instructions } = result;
  const [shown, more] = useFirst(failures);
  const objects = distinct(failures.flatMap(({ object }) => object ?? []));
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
    <Fold title={title}>
      <div className="stack tight">
        <p className="hint prose">{[description, instructions, note].filter(Boolean).join('\n')}</p>
        {objects.length > 1 && (
          <Button className="small" onClick={() => select(objects, { reveal: true })}>
            Select the {objects.length} that fail
          </Button>
        )}
        {[...Map.groupBy(shown, ([, { requirement }]) => requirement)].map(([requirement, members]) => (
          <div key={requirement} className="stack tight">
            <p className="hint">{breakable(requirement)}</p>
            {members.map(([place, failure]) => (
              <FailureLine key={place} failure={failure} />
            ))}
          </div>
        ))}
        {more}
        {omitted > 0 && <p className="hint">And {counted(omitted, 'further failure')}.</p>}
      </div>
    </Fold>
  );
}

function FailureLine({ failure }: { failure: CheckFailure }): ReactNode {
  const { object, name, record, found } = failure;
  return (
    <p>
      {object ? <ObjectLink id={object} name={name} /> : `${name ?? failure.class} (#${record})`}{' '}
      <span className="fault">{found === null ? 'no value' : `found ${found}`}</span>
    </p>
  );
}
