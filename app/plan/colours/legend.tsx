import { Palette } from 'lucide-react';
import type { ReactNode } from 'react';
import { updateSearchParams } from '../../navigation/search-params.ts';
import { errorMessage } from '../../queries/errors.ts';
import { pluralise } from '../../ui/format.ts';
import { useModelIndex, useOpenModel } from '../../workspace/context.ts';
import { useSelectionActions } from '../../workspace/use-selection-actions.ts';
import type { Colouring } from './use-colouring.ts';

const MODES = new Map([
  ['none', 'No colours'],
  ['issues', 'Open issues'],
  ['changes', 'Changes'],
]);

export function Legend({ colouring: { mode, properties, entries, error } }: { colouring: Colouring }): ReactNode {
  const { revision } = useOpenModel();
  const index = useModelIndex();
  const { select } = useSelectionActions();
  const sets = Map.groupBy(properties, ([, [set]]) => set);
  const emptyText = mode === 'changes' ? 'None on this storey' : !MODES.has(mode) && 'No room here has a value';
  return (
    <section className="legend view-corner card" aria-label="Colours">
      <label className="row">
        <Palette />
        <select
          className="inline"
          aria-label="Colour by"
          value={mode}
          onChange={({ target }) =>
            updateSearchParams({ colour: target.value, from: null, to: null }, { replace: true })
          }
        >
          {[...MODES].map(([value, text]) => (
            <option key={value} value={value} disabled={value === 'changes' && revision.number === 1}>
              {text}
            </option>
          ))}
          {!MODES.has(mode) && !properties.has(mode) && <option>{mode}</option>}
          {[...sets].map(([set, members]) => (
            <optgroup key={set} label={set}>
              {members.map(([value, [, name]]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      {entries.map(({ label, colour, ids }) => (
        <button
          key={label}
          type="button"
          className="row"
          title={`Select ${pluralise(ids.length, mode === 'changes' ? 'object' : 'room')}`}
          onClick={() => select(ids.filter((id) => index.get(id)))}
        >
          <i style={{ background: colour }} />
          <span className="truncate">{label}</span>
        </button>
      ))}
      {!entries.length && emptyText && <p className="hint">{error ? errorMessage(error) : emptyText}</p>}
    </section>
  );
}
