import type { Plan, PlanElement, PlanPoint, PlanStair } from '@storeyboard/sdk';
import { memo, type ReactNode } from 'react';
import type { PathBuilder } from './geometry.ts';

interface Props {
  plan: Plan;
  pathBuilder: PathBuilder;
  fills: Map<string, string>;
}

/** The layers are painted in this order. */
const LAYERS: [name: string, classes: RegExp][] = [
  ['other', /./],
  ['furniture', /^Ifc(Furni|SystemFurniture|Sanitary|FlowTerminal)/],
  ['glazing', /^Ifc(Window|CurtainWall|Plate)/],
  ['door', /^IfcDoor/],
  ['solid', /^Ifc(Wall|Column|Pile|Chimney)/],
];

const layerOf = (element: PlanElement): string | undefined =>
  LAYERS.findLast(([, classes]) => classes.test(element.class))?.[0];

const ARROW_METRES = 0.22;

function arrowOf(line: PlanPoint[]): PlanPoint[] {
  const [[x0, y0], [x, y]] = line.slice(-2) as [PlanPoint, PlanPoint];
  const back = Math.atan2(y0 - y, x0 - x);
  const arrowTip = (turn: number): PlanPoint => [
    x + ARROW_METRES * Math.cos(back + turn),
    y + ARROW_METRES * Math.sin(back + turn),
  ];
  return [arrowTip(0.4), [x, y], arrowTip(-0.4)];
}

function Stair({ stair, pathBuilder, fill }: { stair: PlanStair; pathBuilder: PathBuilder; fill?: string }): ReactNode {
  const { id, polygons, treads, arriving } = stair;
  const walkingLine = arriving ? [] : (stair.walkingLine ?? stair.ascent ?? []);
  const [start] = walkingLine.map((point) => pathBuilder.toSvg(point));
  return (
    <g className={arriving ? 'stair arriving' : 'stair'}>
      <path data-id={id} d={pathBuilder.area(polygons)} style={{ fill }} />
      <path className="line treads" d={pathBuilder.area([treads])} />
      {start && walkingLine.length > 1 && (
        <>
          <path className="line" d={pathBuilder.line(walkingLine) + pathBuilder.line(arrowOf(walkingLine))} />
          <circle cx={start[0]} cy={start[1]} r={0.05} />
        </>
      )}
    </g>
  );
}

/** Draws the part of the plan that stays the same while the view moves. */
export const Drawing = memo(function Drawing({ plan, pathBuilder, fills }: Props): ReactNode {
  const layers = Map.groupBy(plan.elements, layerOf);
  const shape = ({ id, polygons }: Pick<PlanElement, 'id' | 'polygons'>, stroke?: string): ReactNode => (
    <path key={id} data-id={id} d={pathBuilder.area(polygons)} style={{ fill: fills.get(id), stroke }} />
  );
  const swings = plan.elements.flatMap(({ id, swings = [] }) =>
    swings.length ? (
      <path
        key={id}
        data-id={id}
        d={swings.map((swing) => pathBuilder.line(swing)).join('')}
        style={{ stroke: fills.get(id) }}
      />
    ) : (
      []
    ),
  );
  return (
    <>
      <path className="outline" d={pathBuilder.area(plan.outline)} />
      <g className="rooms">{plan.spaces.map((space) => shape(space))}</g>
      {plan.stairs
        .toSorted((a, b) => Number(!a.arriving) - Number(!b.arriving))
        .map((stair) => (
          <Stair key={stair.id} stair={stair} pathBuilder={pathBuilder} fill={fills.get(stair.id)} />
        ))}
      <g className="sills">
        {plan.elements.map(({ id, sills }) => sills && <path key={id} data-id={id} d={pathBuilder.area(sills)} />)}
      </g>
      <g className="swings">{swings}</g>
      {LAYERS.map(([name]) => (
        <g key={name} className={name}>
          {layers.get(name)?.map((element) => shape(element, fills.get(element.id)))}
        </g>
      ))}
    </>
  );
});

interface HighlightProps extends Omit<Props, 'fills'> {
  /** A room that has a fill is only outlined, since a tint over it would give a third colour. */
  fills?: Props['fills'];
  ids: string[];
  className?: string;
  colour?: string;
}

export const Highlight = memo(function Highlight({
  plan,
  pathBuilder,
  fills,
  ids,
  className = '',
  colour,
}: HighlightProps): ReactNode {
  const wanted = new Set(ids);
  const paths = (shapes: Pick<PlanElement, 'id' | 'polygons' | 'swings'>[], kind: string): ReactNode[] =>
    shapes
      .filter(({ id }) => wanted.has(id))
      .map(({ id, polygons, swings = [] }) => (
        <g key={id}>
          <path className={fills?.has(id) && kind === 'wide' ? 'hollow' : kind} d={pathBuilder.area(polygons)} />
          <path className="wide" d={swings.map((swing) => pathBuilder.line(swing)).join('')} />
        </g>
      ));
  return (
    <g className={`highlight ${className}`} style={{ color: colour }}>
      {paths([...plan.spaces, ...plan.stairs], 'wide')}
      {paths(plan.elements, 'narrow')}
    </g>
  );
});
