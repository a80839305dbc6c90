import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { dated, edited, guid, resaved, stripped } from '../../support/bcf.ts';
import { bcfProject, soon } from '../../support/bcf-project.ts';
import { useService } from '../../support/service.ts';

const service = useService();

const TAGS = { title: 'Title', description: 'Description', priority: 'Priority' };
const field = fc.constantFrom(...Object.keys(TAGS));
const step = fc.oneof(
  fc.record({ kind: fc.constant('change'), field, value: fc.constantFrom('a', 'b', 'c') }),
  fc.record({ kind: fc.constant('export'), version: fc.constantFrom('2.1', '3.0') }),
  fc.record({
    kind: fc.constant('return'),
    from: fc.nat(),
    tool: fc.constantFrom(edited, resaved, stripped),
    field: fc.option(field),
  }),
);

test('a returning export brings what its author changed, and nothing else', () =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 16 }), async (steps) => {
      const { project, issue, change, send, export: exported } = await bcfProject(service);
      const expected = { title: 'a', description: 'a', priority: 'a' };
      await service.post(`${project.path}/issues`, { id: guid(1), ...expected });
      const files = [await exported()];
      for (const [n, { kind, field, value, version, from, tool }] of steps.entries()) {
        if (kind === 'export') files.push(await exported(version));
        else if (kind === 'change') await change(Object.assign(expected, { [field]: value }));
        else {
          if (field) expected[field] = `theirs ${n}`;
          const edit = (markup) =>
            field ? markup.replace(new RegExp(`(?<=<${TAGS[field]}>)[^<]+`), expected[field]) : markup;
          await send(tool(files[from % files.length], (markup) => dated(edit(markup), soon())));
        }
        expect(await issue()).toMatchObject(expected);
      }
    }),
    { seed: 7, numRuns: 25 },
  ));
