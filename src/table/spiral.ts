import type { Random } from '../math/random.ts';
import { makeColumn, makeTable, type Table } from './table.ts';

export interface SpiralShape {
  points: number;
  /** Standard deviation of the displacement along the curve's normal. */
  noise: number;
}

export const DEFAULT_SPIRAL: SpiralShape = { points: 1000, noise: 0.05 };
const DECIMALS = 4;

/** The noiseless first arm at position w in [0, 1]. The second arm is its negative. */
export function spiralCurve(w: number): [number, number] {
  const radius = (2 * w + 1) / 3;
  return [radius * Math.cos(2 * Math.PI * w), radius * Math.sin(2 * Math.PI * w)];
}

function unitNormal(w: number): [number, number] {
  const [x, y] = spiralCurve(w);
  const growth = 2 / (2 * w + 1);
  const dx = growth * x - 2 * Math.PI * y;
  const dy = growth * y + 2 * Math.PI * x;
  const speed = Math.hypot(dx, dy);
  return [-dy / speed, dx / speed];
}

/** The two-armed spiral of Näf et al., "Imputation Scores", §3. */
export function spiralTable({ points, noise }: SpiralShape, random: Random): Table {
  const perArm = Math.ceil(points / 2);
  const coordinates = [new Float64Array(points), new Float64Array(points)];
  for (let row = 0; row < points; row++) {
    const w = (row % perArm) / perArm;
    const arm = row < perArm ? 1 : -1;
    const offset = noise * random.normal();
    const normal = unitNormal(w);
    spiralCurve(w).forEach((value, axis) => {
      coordinates[axis][row] = Number((arm * (value + offset * normal[axis])).toFixed(DECIMALS));
    });
  }
  return makeTable(
    ['x', 'y'].map((name, axis) => makeColumn(name, coordinates[axis], { decimals: DECIMALS })),
  );
}
