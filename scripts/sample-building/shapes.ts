import { MATERIALS, type MaterialName } from './catalogue.ts';
import { box, type Vec2, type Vec3 } from './outline.ts';
import { DERIVED, enumeration, integer, type StepFile, type StepToken } from './step.ts';

/** The design is in metres, and the file in millimetres, as most are. */
export const mm = (metres: number): number => metres * 1000;

/** Writes placements, solids and representations. */
export class ShapeWriter {
  readonly context: StepToken;
  readonly #file: StepFile;

  constructor(file: StepFile) {
    this.#file = file;
    this.context = file.add(
      'IfcGeometricRepresentationContext',
      null,
      'Model',
      integer(3),
      0.01,
      this.#axes([0, 0, 0]),
      null,
    );
  }

  placement(parent: StepToken | null, at: Vec3 = [0, 0, 0], [dx, dy]: Vec2 = [1, 0]): StepToken {
    return this.#file.add('IfcLocalPlacement', parent, this.#axes(at, [0, 0, 1], [dx, dy, 0]));
  }

  /** Extrudes an outline on plan upwards. */
  prism(outline: Vec2[], [bottom, top]: Vec2, material?: MaterialName): StepToken {
    return this.#extrude(this.#profile(outline), this.#axes([0, 0, bottom]), top - bottom, material);
  }

  cylinder(radius: number, height: number, material: MaterialName): StepToken {
    const centre = this.#file.share('IfcAxis2Placement2D', this.#point([0, 0]), null);
    const profile = this.#file.share('IfcCircleProfileDef', enumeration('AREA'), null, centre, mm(radius));
    return this.#extrude(profile, this.#axes([0, 0, 0]), height, material);
  }

  /** Extrudes an outline in x and z between two values of y. */
  upright(outline: Vec2[], [near, far]: Vec2, material: MaterialName, holes: Vec2[][] = []): StepToken {
    const axes = this.#axes([0, far, 0], [0, -1, 0], [1, 0, 0]);
    return this.#extrude(this.#profile(outline, holes), axes, far - near, material);
  }

  block(length: number, width: number, heights: Vec2, material?: MaterialName): StepToken {
    return this.prism(box(-length / 2, -width / 2, length / 2, width / 2), heights, material);
  }

  body(...solids: StepToken[]): StepToken {
    return this.#representation('Body', 'SweptSolid', solids);
  }

  axis(points: Vec2[]): StepToken {
    return this.#representation('Axis', 'Curve2D', [this.#polyline(points)]);
  }

  footprint(outline: Vec2[]): StepToken {
    return this.#representation('FootPrint', 'Curve2D', [this.#ring(outline)]);
  }

  /** Writes a type's body, which its occurrences show through `instance`. */
  map(...solids: StepToken[]): StepToken {
    return this.#file.add('IfcRepresentationMap', this.#axes([0, 0, 0]), this.body(...solids));
  }

  instance(map: StepToken): StepToken {
    const unmoved = this.#file.share(
      'IfcCartesianTransformationOperator3D',
      null,
      null,
      this.#point([0, 0, 0]),
      null,
      null,
    );
    return this.#representation('Body', 'MappedRepresentation', [this.#file.add('IfcMappedItem', map, unmoved)]);
  }

  #representation(identifier: string, type: string, items: StepToken[]): StepToken {
    const context = this.#file.share(
      'IfcGeometricRepresentationSubContext',
      identifier,
      'Model',
      DERIVED,
      DERIVED,
      DERIVED,
      DERIVED,
      this.context,
      null,
      enumeration('MODEL_VIEW'),
      null,
    );
    return this.#file.add('IfcShapeRepresentation', context, identifier, type, items);
  }

  #extrude(profile: StepToken, axes: StepToken, depth: number, material: MaterialName | undefined): StepToken {
    const solid = this.#file.add('IfcExtrudedAreaSolid', profile, axes, this.#direction([0, 0, 1]), mm(depth));
    if (material) this.#file.add('IfcStyledItem', solid, [this.#style(material)], null);
    return solid;
  }

  #style(material: MaterialName): StepToken {
    const [red, green, blue, transparency] = MATERIALS[material];
    const colour = this.#file.share('IfcColourRgb', null, red, green, blue);
    const shading = this.#file.share('IfcSurfaceStyleShading', colour, transparency);
    return this.#file.share('IfcSurfaceStyle', material, enumeration('BOTH'), [shading]);
  }

  #profile(outline: Vec2[], holes: Vec2[][] = []): StepToken {
    const outer = [enumeration('AREA'), null, this.#ring(outline)];
    if (!holes.length) return this.#file.share('IfcArbitraryClosedProfileDef', ...outer);
    return this.#file.share(
      'IfcArbitraryProfileDefWithVoids',
      ...outer,
      holes.map((hole) => this.#ring(hole)),
    );
  }

  #ring(outline: Vec2[]): StepToken {
    return this.#polyline([...outline, ...outline.slice(0, 1)]);
  }

  #polyline(points: Vec2[]): StepToken {
    return this.#file.share(
      'IfcPolyline',
      points.map((point) => this.#point(point)),
    );
  }

  #axes(origin: Vec3, z: Vec3 = [0, 0, 1], x: Vec3 = [1, 0, 0]): StepToken {
    return this.#file.share('IfcAxis2Placement3D', this.#point(origin), this.#direction(z), this.#direction(x));
  }

  #point(point: Vec2 | Vec3): StepToken {
    return this.#file.share('IfcCartesianPoint', point.map(mm));
  }

  #direction(direction: Vec3): StepToken {
    return this.#file.share('IfcDirection', direction);
  }
}
