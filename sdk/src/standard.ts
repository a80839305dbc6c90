import type { EditValue } from '../../core/schemas/edits.ts';
import type { StandardSets } from './generated/standard-sets.ts';

export type { StandardSets };

/** `string & {}` lets any name through without hiding the standard's from autocompletion. */
type OrCustom<Names> = Names | (string & {});

/** A property or quantity set may have any name. Editors offer those of the IFC standard. */
export type SetName = OrCustom<keyof StandardSets>;

/** A property may have any name. In a standard set, editors offer those of the IFC standard. */
export type PropertyName<Set> = Set extends keyof StandardSets ? OrCustom<keyof StandardSets[Set] & string> : string;

/** A property takes the type that the IFC standard gives it, or any value if it is not standard. Null unsets it. */
export type ValueOf<Set, Name> = Set extends keyof StandardSets
  ? Name extends keyof StandardSets[Set]
    ? StandardSets[Set][Name] | null
    : EditValue
  : EditValue;
