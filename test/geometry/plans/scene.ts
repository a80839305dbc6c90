import { id } from '../../support/small-house.ts';

const real = (value) => (Number.isInteger(value) ? `${value}.` : String(value).replace('e', 'E'));
const list = (values) => `(${values.map(real)})`;

export const rectangle = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

const UNITS = {
  m: [1, () => 'IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)'],
  mm: [0.001, () => 'IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)'],
  ft: [
    0.3048,
    (add) =>
      `IFCCONVERSIONBASEDUNIT(${add('IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)')},.LENGTHUNIT.,'FOOT',${add(`IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),${add('IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)')})`)})`,
  ],
};

/** A building to put shapes in. Lengths are given in metres and written in the file's unit. */
export class Scene {
  lines = [];

  constructor({ unit = 'm', origin = [0, 0, 0], turn = 0 } = {}) {
    this.metres = UNITS[unit][0];
    const units = this.add(`IFCUNITASSIGNMENT((${this.add(UNITS[unit][1](this.add))}))`);
    this.project = { ref: this.add(`IFCPROJECT('${id('Project')}',$,'Project',$,$,$,$,$,${units})`), place: '$' };
    this.building = this.node('IFCBUILDING', 'Building', this.project, { at: origin, turn });
  }

  add = (record) => `#${this.lines.push(`#${this.lines.length + 1}=${record};`)}`;
  length = (metres) => real(metres / this.metres);
  point = (point) => this.add(`IFCCARTESIANPOINT((${point.map(this.length)}))`);
  line = (points) => this.add(`IFCPOLYLINE((${points.map(this.point)}))`);
  ring = (points) => this.line([...points, points[0]]);
  relate = (type, ...sides) => this.add(`IFCREL${type}('${id(`R${this.lines.length}x`)}',$,$,$,${sides})`);
  shape = (identifier, ...items) => this.add(`IFCSHAPEREPRESENTATION($,'${identifier}',$,(${items}))`);

  axes(at = [0, 0, 0], turn = 0) {
    const [z, x] = [
      [0, 0, 1],
      [Math.cos(turn), Math.sin(turn), 0],
    ].map((way) => this.add(`IFCDIRECTION(${list(way)})`));
    return this.add(`IFCAXIS2PLACEMENT3D(${this.point(at)},${z},${x})`);
  }

  extrude(profile, bottom, top) {
    const up = this.add('IFCDIRECTION((0.,0.,1.))');
    return this.add(
      `IFCEXTRUDEDAREASOLID(${this.add(profile)},${this.axes([0, 0, bottom])},${up},${this.length(top - bottom)})`,
    );
  }

  prism = (outline, bottom, top) =>
    this.extrude(`IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,${this.ring(outline)})`, bottom, top);
  body = (outline, bottom, top) => this.shape('Body', this.prism(outline, bottom, top));

  product(type, name, parent, { at, turn, shapes = [], rest = '$,$' } = {}) {
    const place = this.add(`IFCLOCALPLACEMENT(${parent.place},${this.axes(at, turn)})`);
    const shown = shapes.length ? this.add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${shapes}))`) : '$';
    return { place, ref: this.add(`${type}('${id(name)}',$,'${name}',$,$,${place},${shown},${rest})`) };
  }

  node(type, name, parent, options) {
    const node = this.product(type, name, parent, options);
    this.relate('AGGREGATES', parent.ref, `(${node.ref})`);
    return node;
  }

  storey(name, z, { parent = this.building, composition = 'ELEMENT', elevation = z, shapes } = {}) {
    return this.node('IFCBUILDINGSTOREY', name, parent, {
      at: [0, 0, z],
      shapes,
      rest: `$,.${composition}.,${this.length(elevation)}`,
    });
  }

  space = (name, storey, ...shapes) => this.node('IFCSPACE', name, storey, { shapes, rest: '$,.ELEMENT.,$,$' });

  element(type, name, storey, options) {
    const element = this.product(type, name, storey, options);
    this.relate('CONTAINEDINSPATIALSTRUCTURE', `(${element.ref})`, storey.ref);
    return element;
  }

  opening(name, host, body) {
    this.relate('VOIDSELEMENT', host.ref, this.product('IFCOPENINGELEMENT', name, host, { shapes: [body] }).ref);
  }

  get text() {
    const header =
      "HEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;";
    return `ISO-10303-21;\n${header}\nDATA;\n${this.lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
  }
}

/** A 2 m by 1 m wall, 10 m along a line that runs north and 3 m to its right: from (3, 10) to (5, 11). */
export function wallBesideAnAlignment() {
  const s = new Scene();
  const storey = s.storey('Ground', 0);
  const alignment = s.line([
    [0, 0, 0],
    [0, 50, 0],
  ]);
  const along = s.add(`IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(10.),-3.,$,$,${alignment})`);
  const [up, east] = ['0.,0.,1.', '1.,0.,0.'].map((way) => s.add(`IFCDIRECTION((${way}))`));
  const axes = s.add(`IFCAXIS2PLACEMENTLINEAR(${along},${up},${east})`);
  const place = s.add(`IFCLINEARPLACEMENT(${storey.place},${axes},${s.axes([3, 10, 0])})`);
  const shape = s.add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${s.body(rectangle(0, 0, 2, 1), 0, 3)}))`);
  const wall = s.add(`IFCWALL('${id('Wall')}',$,'Wall',$,$,${place},${shape},$,$)`);
  s.relate('CONTAINEDINSPATIALSTRUCTURE', `(${wall})`, storey.ref);
  return s.text.replace("'IFC4'", "'IFC4X3_ADD2'");
}
