import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkValue } from '../../core/edits/check.ts';
import { stateAgainstFile, valueFingerprint } from '../../core/edits/file-state.ts';
import { overlay, withEdits } from '../../core/edits/overlay.ts';
import { withConflicts } from '../../core/edits/resolve.ts';

const check = (address, value, { type, schema = 'IFC4', existing, amongQuantities = false } = {}) => {
  const [set, name] = address.split('.');
  return checkValue({ set, name, value, type }, { schema, existing, amongQuantities });
};
const label = (value, source = 'occurrence') => ({ type: 'IfcLabel', kind: 'single', value, source });

describe('the type of an edit', () => {
  test.each([
    ['Pset_BuildingStoreyCommon.AboveGround', 'UNKNOWN', {}, { type: 'IfcLogical', kind: 'single' }],
    ['Pset_BuildingStoreyCommon.GrossAreaPlanned', 5, { schema: 'IFC2X3' }, { type: 'IfcAreaMeasure' }],
    ['Pset_PropertyAgreement.AgreementType', 'LEASE', {}, { kind: 'enumerated', value: ['LEASE'] }],
    ['Qto_SpaceBaseQuantities.Height', 2.5, {}, { type: 'IfcLengthMeasure', kind: 'quantity' }],
    ['Qto_BuildingStoreyBaseQuantities.NetHeigtht', 2.5, {}, { type: 'IfcLengthMeasure' }],
    ['Review.Note', 'text', {}, { type: 'IfcLabel' }],
    ['Review.Note', 1, {}, { type: 'IfcReal' }],
    ['Review.Note', true, {}, { type: 'IfcBoolean' }],
    ['Review.Note', [1, 2], {}, { type: 'IfcReal', kind: 'list' }],
    ['Review.Note', { lower: 1, upper: null }, {}, { kind: 'bounded' }],
    ['Review.Note', 'x'.repeat(300), { type: 'ifctext' }, { type: 'IfcText' }],
    ['Review.Note', 'x'.repeat(300), { schema: 'IFC2X3', type: 'IfcLabel' }, { type: 'IfcLabel' }],
    ['Review.Note', 'x'.repeat(255), {}, { type: 'IfcLabel' }],
    ['Review.Note', 'x'.repeat(256), {}, { type: 'IfcText' }],
    ['Pset_WallCommon.FireRating', 'a', { existing: { ...label('b'), type: 'IfcText' } }, { type: 'IfcText' }],
    ['Pset_WallCommon.IsExternal', true, { existing: label('yes') }, { type: 'IfcBoolean' }],
    ['Pset_WallCommon.IsExternal', null, {}, { type: 'IfcBoolean', value: null }],
  ])('%s takes %j', (address, value, context, expected) => {
    expect(check(address, value, context)).toMatchObject(expected);
  });

  test.each([
    ['Pset_WallCommon.IsExternal', 1, {}, 'Pset_WallCommon.IsExternal takes true or false (IfcBoolean), not 1.'],
    ['Pset_WallCommon.IsExternal', 'UNKNOWN', {}, 'takes true or false'],
    ['Pset_WallCommon.FireRating', 'EI30', { type: 'IfcText' }, 'is an IfcLabel in IFC4'],
    ['Pset_WallCommon.FireRating', ['EI30'], {}, 'takes one value'],
    ['Pset_WallCommon.FireRating', 'x'.repeat(256), {}, 'at most 255 characters'],
    ['Pset_WallCommon.FireRating', undefined, {}, 'needs a value'],
    ['Pset_PropertyAgreement.AgreementType', 'RENT', {}, 'takes one of ASSIGNMENT, LEASE'],
    ['Pset_StairCommon.RiserHeight', 0, {}, 'a number above 0'],
    ['Qto_SpaceBaseQuantities.Height', -1, {}, 'cannot be negative'],
    ['BaseQuantities.Note', 'text', { amongQuantities: true }, 'is in a quantity set'],
    ['Review.Day', '2027-02-30', { type: 'IfcDate' }, 'a date such as'],
    ['Review.Day', '2027-02-03', { type: 'IfcDate', schema: 'IFC2X3' }, 'IFC2X3 has no such data type'],
    ['Review.Count', 1.5, { type: 'IfcInteger' }, 'a whole number'],
    ['Review.Note', 'x', { type: 'IfcWall' }, 'no such data type'],
    ['Review.Range', { lower: 2, upper: 1 }, {}, 'lower bound'],
    ['Review.Mixed', [1, 'a'], {}, 'takes a number'],
    ['Review.Table', 1, { existing: { ...label([]), kind: 'table', readOnly: true } }, 'read-only'],
    [
      'Review.Colour',
      'pink',
      { existing: { ...label(['red']), kind: 'enumerated', options: ['red', 'blue'] } },
      'one of red, blue',
    ],
  ])('%s refuses %j', (address, value, context, message) => {
    expect(() => check(address, value, context)).toThrow(message);
  });
});

describe('merging', () => {
  const edit = fc.record({
    id: fc.uuid(),
    object: fc.constant('wall'),
    set: fc.constantFrom('A', '__proto__', 'constructor'),
    name: fc.constantFrom('x', '__proto__'),
    value: fc.constantFrom('one', 'two', null),
    remove: fc.constantFrom(undefined, false, true),
    state: fc.constant('pending'),
  });
  const edits = fc.uniqueArray(edit, { selector: ({ id }) => id, maxLength: 8 });

  test('everyone sees the greatest id, disputed exactly when edits disagree, in whatever order they came', async () => {
    await fc.assert(
      fc.property(edits, (live) => {
        const file = { A: { x: label('file') } };
        const shown = overlay(file, withConflicts(live));
        expect(overlay(file, withConflicts(live.toReversed()))).toEqual(shown);
        expect(file).toEqual({ A: { x: label('file') } });
        for (const { set, name } of live) {
          const competing = live
            .filter((other) => other.set === set && other.name === name)
            .sort((a, b) => (a.id < b.id ? 1 : -1));
          const property = Object.hasOwn(shown, set) && Object.hasOwn(shown[set], name) ? shown[set][name] : undefined;
          const distinctValues = new Set(competing.map(({ remove, value }) => (remove ? 'removed' : value)));
          expect(property?.value).toBe(competing[0].remove ? undefined : competing[0].value);
          if (property) expect(property.disputed === true).toBe(distinctValues.size > 1);
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  test("a type's edit reaches only what the occurrence has no value for", () => {
    const object = {
      id: 'wall',
      type: { id: 'type' },
      own: { S: { own: label('own') } },
      inherited: { S: { own: label('t', 'type'), other: label('t', 'type') } },
    };
    const ofType = ['own', 'other'].map((name) => ({
      id: name,
      object: 'type',
      set: 'S',
      name,
      value: 'edited',
      state: 'pending',
    }));
    expect(withEdits(object, (id) => (id === 'type' ? ofType : [])).sets.S).toEqual({
      own: label('own'),
      other: { ...label('edited', 'edit'), inherited: true },
    });
  });
});

describe('against a new file', () => {
  const inFile = (value) => ({ own: value === undefined ? undefined : label(value) });
  test.each([
    [{ value: 0.3 }, 1, 0.1 + 0.2, 'applied'],
    [{ value: 'LEASE' }, undefined, ['LEASE'], 'applied'],
    [{ value: 2 }, undefined, undefined, 'pending'],
    [{ value: 2 }, 1, undefined, 'conflict'],
    [{ value: 2 }, undefined, null, 'conflict'],
    [{ remove: true }, 1, undefined, 'applied'],
    [{ remove: true }, 1, 1, 'pending'],
    [{ remove: true }, 1, 3, 'conflict'],
  ])('%j, made over %j, meets %j and is %s', (edit, seen, now, state) => {
    expect(stateAgainstFile({ ...edit, seen: [valueFingerprint(seen)] }, inFile(now), {})).toBe(state);
  });
});
