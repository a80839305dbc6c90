export type Vec2 = [number, number];
export type Vec3 = [number, number, number];

/** Returns a rectangle's corners anticlockwise, as every outline here has them. */
export const box = (x0: number, y0: number, x1: number, y1: number): Vec2[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const edgesOf = (corners: Vec2[]): [Vec2, Vec2][] =>
  corners.map((corner, index) => [corner, corners[(index + 1) % corners.length] as Vec2]);

export const distance = (a: Vec2, b: Vec2): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const areaOf = (corners: Vec2[]): number =>
  edgesOf(corners).reduce((sum, [a, b]) => sum + (a[0] * b[1] - b[0] * a[1]) / 2, 0);

export const perimeterOf = (corners: Vec2[]): number =>
  edgesOf(corners).reduce((sum, [a, b]) => sum + distance(a, b), 0);
