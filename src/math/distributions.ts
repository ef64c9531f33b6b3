import jStat from 'jstat';

/** P(χ² > statistic). */
export function chiSquareTail(statistic: number, degreesOfFreedom: number): number {
  return Math.max(0, 1 - jStat.chisquare.cdf(statistic, degreesOfFreedom));
}

/** Past this many degrees of freedom nothing changes, and the library's series converge poorly. */
const MANY_DEGREES = 1e6;

/** P(F > statistic). The second degrees of freedom may be fractional or infinite. */
export function fTail(statistic: number, first: number, second: number): number {
  const degrees = Math.min(second, MANY_DEGREES);
  return jStat.ibeta(degrees / (degrees + first * Math.max(0, statistic)), degrees / 2, first / 2);
}

export function tQuantile(probability: number, degreesOfFreedom: number): number {
  return jStat.studentt.inv(probability, Math.min(degreesOfFreedom, MANY_DEGREES));
}

export function logFactorial(count: number): number {
  return jStat.gammaln(count + 1);
}

export function chiSquareQuantile(probability: number, degreesOfFreedom: number): number {
  return jStat.chisquare.inv(probability, degreesOfFreedom);
}
