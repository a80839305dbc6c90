import { expect, test } from 'vitest';
import { BUILDING, ifc, read, readBuilding } from '../../support/ifc.ts';
import { id } from '../../support/small-house.ts';

const aggregate = (n, whole, parts) => `#${n}=IFCRELAGGREGATES(@,$,$,${whole},(${parts}));`;
const contain = (n, node, elements) => `#${n}=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(${elements}),${node});`;
const placement = (n, parent, z, axis = '$') =>
  `#${n}=IFCLOCALPLACEMENT(${parent},#${n + 1}); #${n + 1}=IFCAXIS2PLACEMENT3D(#${n + 2},${axis},$); #${n + 2}=IFCCARTESIANPOINT((0.,0.,${z}));`;

test('storeys and spaces nest, and what is in them has the nearest storey', async () => {
  const { named, codes } = await readBuilding(`
    #10=IFCBUILDINGSTOREY(@Half,'Half',$,$,$,$,'Half landing',.PARTIAL.,1.5); ${aggregate(11, '#5', '#10')}
    #12=IFCSPACE(@Hall,'Hall',$,$,$,$,$,$,$,1.55); ${aggregate(13, '#10', '#12')}
    #14=IFCSPACE(@Nook,'Nook',$,$,$,$,$,.PARTIAL.,$,$); ${contain(15, '#12', '#14,#16')}
    #16=IFCFURNITURE(@Desk,'Desk',$,$,$,$,$,$);`);
  expect(named.Half).toMatchObject({
    parent: id('Ground'),
    composition: 'PARTIAL',
    elevation: 1.5,
    longName: 'Half landing',
  });
  expect(named.Hall).toMatchObject({ composition: 'ELEMENT', elevationWithFlooring: 1.55, storey: id('Half') });
  expect(named.Nook.parent).toBe(id('Hall'));
  expect(named.Desk).toMatchObject({ container: id('Hall'), storey: id('Half') });
  expect(codes).toEqual([]);
});

test('an elevation is relative to the building; without one it is the height of the placement', async () => {
  const { named, codes } = await read(
    ifc(`${BUILDING.replace("'Building',$,$,$,$,$,.ELEMENT.,$", "'Building',$,$,#20,$,$,.ELEMENT.,412.5")}
      ${placement(20, '$', '100.')} ${placement(30, '#20', '3.')} ${placement(40, '#30', '3.')}
      ${placement(50, '#20', '0.', '#53')} #53=IFCDIRECTION((0.,0.,-1.)); ${placement(60, '#50', '2.')} ${placement(70, '#70', '7.')}
      #10=IFCBUILDINGSTOREY(@A,'Stated',$,$,#30,$,$,$,3.0009); #11=IFCBUILDINGSTOREY(@B,'Stacked',$,$,#40,$,$,$,$);
      #12=IFCBUILDINGSTOREY(@C,'Turned',$,$,#60,$,$,$,$); #13=IFCBUILDINGSTOREY(@D,'Looped',$,$,#70,$,$,$,$);
      ${aggregate(14, '#4', '#10,#11,#12,#13')}`),
  );
  expect(['Stated', 'Stacked', 'Turned', 'Looped'].map((name) => named[name].elevation)).toEqual([3.0009, 106, 98, 7]);
  expect([named.Building.elevationOfRefHeight, codes]).toEqual([412.5, []]);
});

test("a stair's parts take its place, and an element is referenced in the storeys that it passes", async () => {
  const { named } = await readBuilding(`
    #10=IFCSTAIR(@Stair,'Stair',$,$,$,$,$,$); #11=IFCSTAIRFLIGHT(@Flight,'Flight',$,$,$,$,$,$,$,$,$,$);
    #12=IFCMEMBER(@Stringer,'Stringer',$,$,$,$,$,$); ${aggregate(13, '#10', '#11')} #14=IFCRELNESTS(@,$,$,#11,(#12));
    #15=IFCBUILDINGSTOREY(@Upper,'Upper',$,$,$,$,$,$,3.); ${contain(16, '#5', '#10')}
    #17=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,$,$,(#10),#15); #18=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,$,$,(#10),#5);
    #19=IFCSTAIR(@Outer,'Outer',$,$,$,$,$,$); ${contain(20, '#4', '#19')}`);
  expect(named.Stringer).toMatchObject({ partOf: id('Flight'), container: id('Ground'), storey: id('Ground') });
  expect(named.Stair).toMatchObject({ partOf: null, referencedIn: [id('Upper')] });
  expect(named.Outer).toMatchObject({ container: id('Building'), storey: null });
});

test('a space or stair that is outdoors belongs to the site, and to no storey', async () => {
  const { named, codes } = await readBuilding(`
    #10=IFCSITE(@Site,'Site',$,$,$,$,$,$,$,$,$,$,$,$); ${aggregate(11, '#1', '#10')}
    #12=IFCSPACE(@Yard,'Yard',$,$,$,$,$,$,.EXTERNAL.,$); ${aggregate(13, '#10', '#12')}
    #14=IFCSTAIR(@Steps,'Steps',$,$,$,$,$,$); ${contain(15, '#10', '#14')}`);
  expect(named.Yard).toMatchObject({ parent: id('Site'), storey: null });
  expect(named.Steps).toMatchObject({ container: id('Site'), storey: null });
  expect(codes).toEqual([]);
});

test('a space that spans storeys belongs to one only, and a second claim is reported', async () => {
  const atrium = `#10=IFCBUILDINGSTOREY(@Upper,'Upper',$,$,$,$,$,$,3.); ${aggregate(11, '#4', '#10')}
    #12=IFCSPACE(@Atrium,'Atrium',$,$,$,$,$,$,$,$); ${aggregate(13, '#5', '#12')}`;
  const referenced = await readBuilding(`${atrium} #14=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,$,$,(#12),#10);`);
  expect(referenced.named.Atrium).toMatchObject({ parent: id('Ground'), referencedIn: [id('Upper')] });
  expect(referenced.codes).toEqual([]);

  const claimed = await readBuilding(`${atrium} ${aggregate(14, '#10', '#12')}`);
  expect([claimed.named.Atrium.parent, claimed.codes]).toEqual([id('Ground'), ['multiple-containers']]);
});

test("IFC2X3's ShapeType and InteriorOrExteriorSpace are predefined types", async () => {
  const { named } = await readBuilding(
    "#10=IFCSTAIR(@Stair,'Stair',$,$,$,$,$,.SPIRAL_STAIR.); #11=IFCSPACE(@Yard,'Yard',$,$,$,$,$,.ELEMENT.,.EXTERNAL.,$);",
    'IFC2X3',
  );
  expect([named.Stair.predefinedType, named.Yard.predefinedType]).toEqual(['SPIRAL_STAIR', 'EXTERNAL']);
});

test('facilities and their parts are nodes', async () => {
  const { file, named, codes } = await readBuilding(
    `#10=IFCROAD(@Road,'Road',$,$,$,$,$,$,$); #11=IFCROADPART(@Lane,'Lane',$,$,$,$,$,$,.LATERAL.,.TRAFFICLANE.);
     #12=IFCKERB(@Kerb,'Kerb',$,$,$,$,$,$); #13=IFCALIGNMENT(@Axis,'Axis',$,$,$,$,$);
     ${aggregate(14, '#1', '#10,#13')} ${aggregate(15, '#10', '#11')} ${contain(16, '#11', '#12')}`,
    'IFC4X3_ADD2',
  );
  expect(file.objects.nodes().map(({ name }) => name)).toEqual(['Project', 'Building', 'Road', 'Ground', 'Lane']);
  expect(named.Lane).toMatchObject({ parent: id('Road'), predefinedType: 'TRAFFICLANE' });
  expect([named.Kerb.container, codes]).toEqual([id('Lane'), []]);
});

test('cycles are broken, wherever they are, and nothing in them is lost', async () => {
  const { named, codes } = await readBuilding(`${aggregate(8, '#5', '#4')}
    #10=IFCSPACE(@A,'A',$,$,$,$,$,.COMPLEX.,$,$); #11=IFCSPACE(@B,'B',$,$,$,$,$,$,$,$);
    ${aggregate(12, '#10', '#11')} ${aggregate(13, '#11', '#10')}
    #20=IFCMEMBER(@Part,'Part',$,$,$,$,$,$); #21=IFCROOF(@Roof,'Roof',$,$,$,$,$,$);
    ${aggregate(22, '#20', '#21')} ${aggregate(23, '#21', '#20')} ${contain(24, '#5', '#21')}`);
  expect([named.Building.parent, named.A.parent, named.B.parent]).toEqual([id('Project'), null, id('A')]);
  expect([named.Roof.partOf, named.Part.partOf, named.Part.storey]).toEqual([null, id('Roof'), id('Ground')]);
  expect(codes).toEqual(Array(3).fill('aggregation-cycle'));
});
