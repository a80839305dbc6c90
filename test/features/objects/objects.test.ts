import { beforeAll, expect, test } from 'vitest';
import { BUILDING, ifc } from '../../support/ifc.ts';
import { useService } from '../../support/service.ts';
import { id } from '../../support/small-house.ts';

const service = useService();
let model;

beforeAll(async () => {
  model = await service.model(
    ifc(`${BUILDING}
      #10=IFCSPACE(@Kitchen,'0.01',$,$,$,$,'Küche',$,$,$); #11=IFCRELAGGREGATES(@,$,$,#5,(#10));
      #12=IFCWALL(@North,'North','Party wall',$,$,$,'W-17',$); #13=IFCWALLSTANDARDCASE(@South,'South',$,$,$,$,$,$);
      #14=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#12,#13),#5);
      #15=IFCFURNITURE(@Table,'Table 100%',$,$,$,$,$,$); #16=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#15),#10);
      #17=IFCMEMBER(@Leg,'Leg',$,$,$,$,$,$); #18=IFCRELAGGREGATES(@,$,$,#15,(#17));
      #19=IFCWALLTYPE(@Type,'Brick',$,$,$,$,$,$,$); #20=IFCRELDEFINESBYTYPE(@,$,$,(#13),#19);`),
  );
});

test.each([
  ['objects?class=IfcWall', ['North', 'South']],
  ['objects?class=ifcwallstandardcase', ['South']],
  ['objects?class=IfcBuiltElement', ['North', 'South', 'Leg']],
  ['objects?class=IfcNothing', []],
  [`objects?within=${id('Ground')}`, ['0.01', 'North', 'South', 'Table 100%', 'Leg']],
  [`objects?within=${id('Kitchen')}`, ['Table 100%', 'Leg']],
  [`objects?within=${id('Project')}&class=IfcSpatialElement`, ['Building', 'Ground', '0.01']],
  [`objects?type=${id('Type')}`, ['South']],
  ['objects?search=0.01 KUCHE', ['0.01']],
  ['objects?search=party', ['North']],
  ['objects?search=w-17', ['North']],
  ['objects?search=%25', ['Table 100%']],
  [`objects?search=${id('Leg')}`, ['Leg']],
  ['types?class=IfcElementType&search=bri', ['Brick']],
])('%s, two at a time', async (query, names) => {
  expect((await service.list(`${model.path}/${query}`, 2)).map(({ name }) => name)).toEqual(names);
});

test('one object has the shape that it has in the list', async () => {
  for (const object of await service.list(`${model.path}/objects`))
    expect(await service.get(`${model.path}/objects/${object.id}`)).toEqual(object);
});

test('within what is no node is refused', async () => {
  expect(await service.problem('GET', `${model.path}/objects?within=${id('North')}`)).toMatchObject({ status: 404 });
});

test('a file that is refused leaves the revision before it, and stores nothing of itself', async () => {
  const failed = await service.revise(model, ifc(BUILDING).slice(0, -30));
  expect(failed).toMatchObject({ status: 'failed', error: { code: 'truncated-file' } });
  expect((await service.get(`${model.path}/structure`)).revision).toBe(model.revision);
  const name = `${model.project.id}/${model.id}/${failed.id}`;
  expect(await service.sql('RevisionObject', name, 'SELECT count(*) AS rows FROM blobs')).toEqual([{ rows: 0 }]);
});

test('texts of megabytes come back whole, in smaller pages, and no row is over 2 MB', async () => {
  const long = 'x'.repeat(3_000_000);
  const wall = (n) => `#${n}=IFCWALL(@W${n}x,'${long}',$,$,$,$,$,$);`;
  const large = await service.model(
    ifc(`${BUILDING} #9=IFCPROPERTYSINGLEVALUE('P',$,IFCTEXT('${long}'),$); #8=IFCPROPERTYSET(@,'S',$,(#9));
      #20=IFCRELDEFINESBYPROPERTIES(@,$,$,(#10),#8); ${[10, 11, 12, 13].map(wall).join('')}`),
  );
  const { items, next } = await service.get(`${large.path}/objects?class=IfcWall`);
  expect([items[0].name === long, items[0].sets.S.P.value === long]).toEqual([true, true]);
  expect(next).not.toBeNull();
  expect(await service.list(`${large.path}/findings`)).toHaveLength(4);

  const sql = (query) => service.sql('RevisionObject', `${large.project.id}/${large.id}/${large.revision}`, query);
  for (const query of ['length(bytes)) AS most FROM blobs', 'length(detail)) AS most FROM findings'])
    expect((await sql(`SELECT max(${query}`))[0].most).toBeLessThan(2_000_000);
});
