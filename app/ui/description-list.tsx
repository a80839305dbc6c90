import { Fragment, type ReactNode } from 'react';

/** Lists terms and their values. A term without a value is left out. */
export function DescriptionList({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="description-list">
      {Object.entries(of).map(
        ([term, value]) =>
          Boolean(value) && (
            <Fragment key={term}>
              <dt>{term}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}
