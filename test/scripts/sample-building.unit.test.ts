import { expect, test } from 'vitest';
import { areaOf } from '../../geometry/plans/flat/rings.ts';
import { sampleBuilding } from '../../scripts/sample-building/index.ts';
import { draw } from '../geometry/plans/support.ts';

test.each([1, 2] as const)('revision %i of the sample building is sound', async (revision) => {
  const text = sampleBuilding({ revision });
  expect(sampleBuilding({ revision })).toBe(text);
  const { file, findings, spaces, levels, on } = await draw(text);
  expect([...file.findings, ...findings]).toEqual([]);
  expect(levels.map(({ z, plans }) => [z, plans.length])).toEqual([
    [0, 1],
    [3.4, 1],
    [6.8, 1],
    [6.8, 2],
    [7.4, 2],
  ]);

  expect(spaces).toHaveLength(29);
  for (const space of spaces) {
    const { own } = file.objects.read(file.objects.recordOf(space.id));
    expect(space.area, space.name).toBeCloseTo(own.Qto_SpaceBaseQuantities.NetFloorArea.value, 2);
  }
  // Every window stands in a hole of its width.
  const elements = on(levels[0].id, 'elements');
  const windows = elements.filter((element) => element.class === 'IfcWindow');
  const width = windows.reduce(
    (sum, { id }) => sum + file.records.entity(file.objects.recordOf(id)).number('OverallWidth') / 1000,
    0,
  );
  expect(windows).toHaveLength(18);
  expect(areaOf(elements.flatMap(({ sills }) => sills ?? []))).toBeCloseTo(width * 0.36, 2);
});
