import type { EditValue, LiveEdit, ModelObject, Property } from '@storeyboard/sdk';
import { useEdits } from '@storeyboard/sdk/react';
import { Eraser, Palette, Shapes, Target, Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { takeBack } from '../edits/undo.ts';
import { updateSearchParams } from '../navigation/search-params.ts';
import { useCan, useMe } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Menu, MenuItem, MenuLabel } from '../ui/menu.tsx';
import { Badge, type Tone } from '../ui/states.tsx';
import { withWordBreaks } from '../ui/word-breaks.tsx';
import { useIssueDraft, useModelIndex, useOpenModel } from '../workspace/context.ts';
import { objectLabel } from '../workspace/model-index.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { formatRounded, PropertyEditor } from './editor.tsx';
import type { MergedProperty } from './merge.ts';
import { convertToType, formatValueWithUnit } from './values.ts';

interface Props {
  row: MergedProperty;
  objects: ModelObject[];
}

const isFromType = ({ source, inherited }: Property): boolean => source === 'type' || inherited === true;

function originOf(properties: Property[]): [tone: Tone, badge: string, words: string] | undefined {
  if (properties.some(({ disputed }) => disputed)) return ['warning', 'Disputed', 'Edits disagree about this value'];
  if (properties.some(({ source }) => source === 'edit'))
    return properties.every(isFromType)
      ? ['accent', 'Type edit', 'Edited on its type']
      : ['accent', 'Edited', 'Edited in this review'];
  return properties.every(isFromType) ? ['neutral', 'Type', 'From its type, in the file'] : undefined;
}

export function PropertyRow({ row, objects }: Props): ReactNode {
  const { review } = useOpenModel();
  const { set, name, property, byObject, isMixed } = row;
  const [tone, badge, origin = 'From the file'] = originOf([...byObject.values()]) ?? [];
  const isEditable = review.canWrite && !property.readOnly;
  const change = (value: EditValue): unknown =>
    review.change(
      objects.map(({ id }) => ({
        object: id,
        set,
        name,
        value: convertToType(value, byObject.get(id)?.type ?? row.standardType, property),
        // An object that lacks a property which is not the standard's gets the type that the others have.
        defaultType: byObject.has(id) ? undefined : (property.type ?? undefined),
      })),
    );
  return (
    <div className="property">
      <div className="property-name" title={[name, property.type, origin].filter(Boolean).join(' · ')}>
        <span>{withWordBreaks(name)}</span>
        {badge && <Badge tone={tone}>{badge}</Badge>}
      </div>
      <div className="property-value">
        {isEditable ? (
          <PropertyEditor label={name} property={property} isMixed={isMixed} onChange={change} />
        ) : (
          <p className="grow prose">
            {isMixed ? 'Mixed' : formatRounded(property.value) || <span className="muted">Not set</span>}
          </p>
        )}
        {property.unit && <span className="hint unit">{property.unit}</span>}
      </div>
      <Menu label={`More for ${name}`} className="quiet square small">
        <PropertyActions
          row={row}
          objects={objects}
          origin={origin}
          onUnset={isEditable ? () => change(null) : undefined}
        />
      </Menu>
    </div>
  );
}

function PropertyActions({ row, objects, origin, onUnset }: Props & { origin: string; onUnset?(): void }): ReactNode {
  const can = useCan();
  const me = useMe();
  const userOf = useUserLookup();
  const { model, review } = useOpenModel();
  const index = useModelIndex();
  const { select } = useSelectionActions();
  const { setDraft } = useIssueDraft();
  const { set, name, property, byObject, isMixed } = row;
  const only = objects.length === 1 ? objects[0] : undefined;
  const edits = useEdits(review).filter(
    (edit) => byObject.has(edit.object) && edit.set === set && edit.name === name && edit.state !== 'applied',
  );
  const mine = edits.filter(({ by }) => by === me.user.id);
  const removable = [...byObject]
    .filter(([, own]) => !isFromType(own))
    .map(([object]) => ({ object, set, name, remove: true }));
  const authorOf = ({ by }: LiveEdit): string => userOf(by).name;
  const expect = (object: ModelObject): void =>
    setDraft({
      title: `${name} of ${objectLabel(object)} should be ${formatValueWithUnit(property.value, property.unit)}`,
      pin: { model: model.id, ...index.pinOn(object.id) },
      expects: { object: object.id, set, name, value: property.value as EditValue },
    });
  return (
    <>
      <MenuLabel>
        <strong>{property.type ?? name}</strong>
        {origin}
        {edits.length > 0 && ` by ${[...new Set(edits.map(authorOf))].join(' and ')}`}
      </MenuLabel>
      {only && can('reviewer') && !property.readOnly && (
        <MenuItem icon={Target} onSelect={() => expect(only)}>
          Expect this value in a new revision
        </MenuItem>
      )}
      {objects[0]?.class === 'IfcSpace' && (
        <MenuItem icon={Palette} onSelect={() => updateSearchParams({ colour: `${set}.${name}`, view: null })}>
          Colour rooms by this
        </MenuItem>
      )}
      {only?.type && isFromType(property) && (
        <MenuItem icon={Shapes} onSelect={() => select([only.type?.id ?? ''])}>
          Open its type
        </MenuItem>
      )}
      {onUnset && mine.length > 0 && (
        <MenuItem icon={Undo2} onSelect={() => takeBack(review, mine)}>
          Take back my edit
        </MenuItem>
      )}
      {onUnset && (isMixed || property.value !== null) && (
        <MenuItem icon={Eraser} onSelect={onUnset}>
          Clear the value
        </MenuItem>
      )}
      {onUnset && removable.length > 0 && (
        <MenuItem icon={Trash2} onSelect={() => review.change(removable)}>
          Remove the property
        </MenuItem>
      )}
    </>
  );
}
