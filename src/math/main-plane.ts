import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/** The plane in which some points spread most. */
export function mainPlane(points: number[][]): (point: ArrayLike<number>) => [number, number] {
  if (points[0].length <= 2) return (point) => [point[0], point[1] ?? 0];
  const centred = new Matrix(points).center('column');
  const { rightSingularVectors } = new SingularValueDecomposition(
    centred.transpose().mmul(centred),
  );
  const axes = [0, 1].map((k) => rightSingularVectors.getColumn(k));
  return (point) =>
    axes.map((axis) => axis.reduce((total, weight, d) => total + weight * point[d], 0)) as [
      number,
      number,
    ];
}
