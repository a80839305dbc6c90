import { quote } from '../../../core/problem.ts';
import { BOUND_KINDS, type BoundKind, type Constraint, SIZE_KINDS, type SizeKind } from '../ids.ts';
import { magnitudeOf } from '../magnitude.ts';
import { allowOnly, type IdsElement, invalidElement, requiredAttribute } from './element.ts';

const IGNORED_ELEMENTS = ['annotation', 'whiteSpace'];

function addRestriction(constraint: Constraint, element: IdsElement): void {
  const value = requiredAttribute(element, 'value');
  if (element.name === 'enumeration' || element.name === 'pattern') {
    const list = element.name === 'pattern' ? 'patterns' : 'options';
    constraint[list] ??= [];
    constraint[list].push(value);
  } else if (BOUND_KINDS.includes(element.name as BoundKind)) {
    if (!magnitudeOf(value.trim()))
      throw invalidElement(
        element,
        `needs a number with a decimal point, a date, a time or a duration, not ${quote(value)}`,
      );
    constraint[element.name as BoundKind] = value.trim();
  } else {
    if (!/^\s*\+?\d+\s*$/.test(value)) throw invalidElement(element, `needs a whole number, not ${quote(value)}`);
    constraint[element.name as SizeKind] = Number(value);
  }
}

export function readConstraint(parameter: IdsElement): Constraint {
  allowOnly(parameter, ['simpleValue', 'restriction']);
  const [only, another] = parameter.children;
  if (!only || another) throw invalidElement(parameter, 'needs one <simpleValue> or one <xs:restriction>');
  if (only.name === 'simpleValue') {
    allowOnly(only, []);
    return { options: [only.text] };
  }
  allowOnly(only, ['enumeration', 'pattern', ...BOUND_KINDS, ...SIZE_KINDS, ...IGNORED_ELEMENTS], ['base', 'id']);
  const constraint: Constraint = {};
  for (const element of only.children)
    if (!IGNORED_ELEMENTS.includes(element.name)) addRestriction(constraint, element);
  return constraint;
}
