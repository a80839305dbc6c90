import './tree.css';
import { isSpace, isStorey } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import { type ReactNode, useCallback, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { useSelection } from '../navigation/search-params.ts';
import { errorMessage } from '../queries/errors.ts';
import { SearchField } from '../ui/form.tsx';
import { counted } from '../ui/format.ts';
import { Empty } from '../ui/states.tsx';
import { useModelIndex, useOpenModel, useStorey } from '../workspace/context.ts';
import { outlinesQuery } from '../workspace/queries.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { ancestorsOf, type Branch, buildTree, rowsOf, search } from './rows.ts';
import { TreeView } from './view.tsx';

const NONE = new Map<string, boolean>();

export function TreePanel(): ReactNode {
  const { model, revision } = useOpenModel();
  const index = useModelIndex();
  const storey = useStorey();
  const selection = useSelection();
  const { select } = useSelectionActions();
  const outlines = useQuery(outlinesQuery(model, revision.id));
  const [typed, setTyped] = useState('');
  const text = useDeferredValue(typed.trim());
  const tree = useMemo(() => buildTree(index), [index]);
  const result = useMemo(() => (text ? search(tree, text) : undefined), [tree, text]);
  /** What the user has opened or shut, for each search by itself. */
  const [choices, setChoices] = useState(new Map<string, typeof NONE>());
  const chosen = choices.get(text) ?? NONE;
  const setOpen = useCallback(
    (branches: Branch[], isOpen: boolean) =>
      setChoices((all) => {
        if (branches.every(({ id }) => all.get(text)?.get(id) === isOpen)) return all;
        const next = new Map(all.get(text));
        for (const { id } of branches) next.set(id, isOpen);
        return new Map(all).set(text, next);
      }),
    [text],
  );

  const first = selection[0];
  useEffect(() => setOpen(ancestorsOf(tree.branches.get(first ?? '')), true), [tree, first, setOpen]);

  const isOpen = useMemo(() => {
    const current = tree.branches.get(storey?.id ?? '');
    const around = new Set([current, ...ancestorsOf(current)]);
    return (branch: Branch): boolean => {
      if (result) return chosen.get(branch.id) ?? branch.children.some((child) => result.shown.has(child));
      const isAboveStoreys = Boolean(branch.entry?.node) && !isStorey(branch) && !isSpace(branch);
      return chosen.get(branch.id) ?? (isAboveStoreys || around.has(branch));
    };
  }, [tree, storey?.id, result, chosen]);
  const rows = useMemo(() => rowsOf(tree.roots, isOpen, result?.shown), [tree, isOpen, result]);

  return (
    <>
      <div className="panel-head tree-head">
        <div className="row">
          <SearchField id="model-search" label="Search the model" value={typed} onChange={setTyped} />
        </div>
        {!!result?.found.length && (
          <p className="row hint">
            <output className="grow">{counted(result.found.length, 'object')}</output>
            <button
              type="button"
              className="link"
              onClick={() =>
                select(
                  result.found.map(({ id }) => id),
                  { reveal: true },
                )
              }
            >
              Select all
            </button>
          </p>
        )}
      </div>
      {rows.length ? (
        <TreeView rows={rows} isOpen={isOpen} setOpen={setOpen} shown={result?.shown} />
      ) : (
        <Empty icon={SearchX} title="Nothing found">
          Search by name, room number, class or GlobalId.
        </Empty>
      )}
      {outlines.data === undefined && (
        <p className="tree-foot hint">
          {outlines.failureReason
            ? `Elements are missing. ${errorMessage(outlines.failureReason)}`
            : 'Loading elements…'}
        </p>
      )}
    </>
  );
}
