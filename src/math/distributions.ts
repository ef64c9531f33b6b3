import jStat from 'jstat';

/** P(χ² > statistic). */
export function chiSquareTail(statistic: number, degreesOfFreedom: number): number {
  return Math.max(0, 1 - jStat.chisquare.cdf(statistic, degreesOfFreedom));
}
