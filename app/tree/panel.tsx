import './tree.css';
import { isSpace, isStorey } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import { type ReactNode, useCallback, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { useSelection } from '../navigation/search-params.ts';
import { errorMessage } from '../queries/errors.ts';
import { SearchField } from '../ui/form.tsx';
import { pluralise } from '../ui/format.ts';
import { EmptyState } from '../ui/states.tsx';
import { useModelIndex, useOpenModel, useStorey } from '../workspace/context.ts';
import { outlinesQuery } from '../workspace/queries.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { ancestorsOf, buildTree, searchTree, type TreeItem, visibleRowsOf } from './rows.ts';
import { TreeView } from './view.tsx';

const NO_OVERRIDES = new Map<string, boolean>();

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
  const result = useMemo(() => (text ? searchTree(tree, text) : undefined), [tree, text]);
  /** Holds what the user has expanded or collapsed, separately for each search text. */
  const [overridesBySearch, setOverridesBySearch] = useState(new Map<string, typeof NO_OVERRIDES>());
  const overrides = overridesBySearch.get(text) ?? NO_OVERRIDES;
  const setOpen = useCallback(
    (items: TreeItem[], isOpen: boolean) =>
      setOverridesBySearch((all) => {
        if (items.every(({ id }) => all.get(text)?.get(id) === isOpen)) return all;
        const next = new Map(all.get(text));
        for (const { id } of items) next.set(id, isOpen);
        return new Map(all).set(text, next);
      }),
    [text],
  );

  const first = selection[0];
  useEffect(() => setOpen(ancestorsOf(tree.items.get(first ?? '')), true), [tree, first, setOpen]);

  const isOpen = useMemo(() => {
    const current = tree.items.get(storey?.id ?? '');
    const currentPath = new Set([current, ...ancestorsOf(current)]);
    return (item: TreeItem): boolean => {
      if (result) return overrides.get(item.id) ?? item.children.some((child) => result.matching.has(child));
      const isAboveStoreys = Boolean(item.entry?.node) && !isStorey(item) && !isSpace(item);
      return overrides.get(item.id) ?? (isAboveStoreys || currentPath.has(item));
    };
  }, [tree, storey?.id, result, overrides]);
  const rows = useMemo(() => visibleRowsOf(tree.roots, isOpen, result?.matching), [tree, isOpen, result]);

  return (
    <>
      <div className="panel-head tree-head">
        <div className="row">
          <SearchField id="model-search" label="Search the model" value={typed} onChange={setTyped} />
        </div>
        {!!result?.found.length && (
          <p className="row hint">
            <output className="grow">{pluralise(result.found.length, 'object')}</output>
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
        <TreeView rows={rows} isOpen={isOpen} setOpen={setOpen} matching={result?.matching} />
      ) : (
        <EmptyState icon={SearchX} title="Nothing found">
          Search by name, room number, class or GlobalId.
        </EmptyState>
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
