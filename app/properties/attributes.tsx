import type { ModelObject, Reference } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { DescriptionList } from '../ui/description-list.tsx';
import { formatElevation } from '../ui/format.ts';
import { objectLabel } from '../workspace/model-index.ts';
import { ObjectLink } from '../workspace/object-link.tsx';
import { formatRounded } from './editor.tsx';

const renderLines = (texts: string[]): ReactNode =>
  texts.length > 0 && <span className="prose">{texts.join('\n')}</span>;

const renderNames = (references: Reference[] = []): ReactNode => renderLines(references.map(objectLabel));

const renderLinks = (ids: (string | null | undefined)[]): ReactNode =>
  ids.some(Boolean) &&
  [...new Set(ids)].map(
    (id) =>
      id && (
        <div key={id}>
          <ObjectLink id={id} />
        </div>
      ),
  );

export function Attributes({ object }: { object: ModelObject }): ReactNode {
  const { type, elevation, materials, classifications } = object;
  return (
    <DescriptionList
      of={{
        Class: object.class,
        Predefined: object.predefinedType !== 'NOTDEFINED' && object.predefinedType,
        Type: type && <ObjectLink id={type.id} name={objectLabel(type)} />,
        'Object type': object.objectType,
        Description: object.description,
        Elevation:
          object.class === 'IfcBuildingStorey' && typeof elevation === 'number' && `${formatElevation(elevation)} m`,
        'Part of': renderLinks([object.partOf ?? object.parent]),
        'Contained in': !object.parent && renderLinks([object.container]),
        'Also in': renderLinks(object.referencedIn),
        Materials: renderLines(
          materials.map(
            ({ name, thickness }) => `${name ?? 'Unnamed'}${thickness ? ` (${formatRounded(thickness)})` : ''}`,
          ),
        ),
        Classification: renderLines(
          classifications.map(({ system, code, name }) => [system, code, name].filter(Boolean).join(' · ')),
        ),
        Groups: renderNames(object.groups),
        'Served by': renderNames(object.servedBy),
        Tag: object.tag,
        GlobalId: <code>{object.id}</code>,
        'Bounded by': renderLinks(object.boundedBy?.map(({ id }) => id) ?? []),
      }}
    />
  );
}
