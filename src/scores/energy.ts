import { range } from '../math/arrays.ts';
import { squaredDistancesFrom, type PointCloud } from './point-cloud.ts';

/** The sum of the distances from point `row` of `a` to the first `squares.length` points of `b`. */
function distanceSum(a: PointCloud, row: number, b: PointCloud, squares: Float64Array): number {
  squaredDistancesFrom(a, row, b, squares);
  let total = 0;
  for (let i = 0; i < squares.length; i++) total += Math.sqrt(squares[i]);
  return total;
}

/**
 * 2·mean‖a − b‖ − mean‖a − a′‖ − mean‖b − b′‖ over all pairs, for two tables with the same rows.
 * A row that is equal in both cancels out of the three sums, so only changed rows are visited.
 */
export function energyDistance(a: PointCloud, b: PointCloud): number {
  const rowCount = a.columns[0].length;
  const changed = range(rowCount).filter((row) =>
    a.columns.some((column, j) => column[row] !== b.columns[j][row]),
  );
  const [left, right] = [a, b].map(({ columns, nominal }) => ({
    columns: columns.map((column) => Float64Array.from(changed, (row) => column[row])),
    nominal,
  }));
  const across = new Float64Array(changed.length);
  let total = 0;
  for (let row = 0; row < changed.length; row++) {
    // Pairs within a table are symmetric: count those with an earlier row, twice.
    const earlier = across.subarray(0, row);
    total += distanceSum(left, row, right, across);
    total -= distanceSum(left, row, left, earlier) + distanceSum(right, row, right, earlier);
  }
  return (2 * total) / rowCount ** 2;
}
