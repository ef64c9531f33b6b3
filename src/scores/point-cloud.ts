/** Points column by column. A nominal column holds codes, and a mismatch has length 1. */
export interface PointCloud {
  columns: Float64Array[];
  nominal: boolean[];
}

/** Writes the squared distances from point `row` of `a` to the first `squares.length` points of `b`. */
export function squaredDistancesFrom(
  a: PointCloud,
  row: number,
  b: PointCloud,
  squares: Float64Array,
): void {
  squares.fill(0);
  a.columns.forEach((own, j) => {
    const value = own[row];
    const other = b.columns[j];
    if (a.nominal[j]) {
      for (let i = 0; i < squares.length; i++) squares[i] += Number(other[i] !== value);
    } else {
      for (let i = 0; i < squares.length; i++)
        squares[i] += (other[i] - value) * (other[i] - value);
    }
  });
}
