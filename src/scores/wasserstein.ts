import { leastAssignmentCost } from '../math/assignment.ts';
import { squaredDistancesFrom, type PointCloud } from './point-cloud.ts';

/** NewImp's WASS: exact optimal transport between two sets of m rows, at the cost ½‖a − b‖², over m. */
export function wassersteinCost(a: PointCloud, b: PointCloud): number {
  const size = a.columns[0].length;
  const costs = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    squaredDistancesFrom(a, row, b, costs.subarray(row * size, (row + 1) * size));
  // Fills so large that their squares overflow would leave the search with no nearest column.
  return (
    leastAssignmentCost(
      costs.map((cost) => Math.min(cost, 1e100)),
      size,
    ) /
    (2 * size)
  );
}
