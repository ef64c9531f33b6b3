/** The spline has this many straight segments, which start at δ = 0, 0.1, …, 0.9. */
export const SEGMENTS = 10;

/** Q(α), from the intercept γ = Q(0) and the slope of each segment. */
export function quantileAt(intercept: number, slopes: ArrayLike<number>, alpha: number): number {
  let value = intercept;
  for (let l = 0; l < SEGMENTS; l++)
    value += slopes[l] * Math.min(Math.max(alpha - l / SEGMENTS, 0), 1 / SEGMENTS);
  return value;
}
