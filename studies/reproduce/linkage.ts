import { Random } from '../../src/math/random.ts';
import { mean, variance } from '../../src/math/statistics.ts';
import type { Study } from '../shared/suite.ts';
import { timed } from './claims.ts';

/**
 * Data augmentation for the counts (38, 34, 125) of Little and Rubin's Example 10.2, under a
 * Beta(a, a) prior. The missing datum is the part y₃ of the 125 whose probability is θ/4.
 */
export function linkageDraws(a: number, count: number): Float64Array {
  const random = new Random('linkage', a);
  let theta = 0.5;
  const chain = new Float64Array(100 + count).map(() => {
    let hidden = 0;
    for (let i = 0; i < 125; i++) hidden += Number(random.uniform() < theta / (theta + 2));
    return (theta = random.beta(34 + hidden + a, 38 + a));
  });
  return chain.subarray(100);
}

export const linkage: Study = {
  id: 'linkage',
  about: "The genetic linkage example under Jeffreys's prior. Target: θ within 0.001 of 0.624.",
  run: async () => {
    const [draws, seconds] = await timed(() => linkageDraws(0.5, 90_000));
    const shared = { preset: 'paper', seconds };
    const ours = mean(draws);
    const met = Math.abs(ours - 0.624) < 0.001;
    return [
      {
        figure: 'Posterior mean of θ',
        paper: '0.624',
        ours,
        baseline: 'exact 0.62418',
        ...shared,
        met,
      },
      {
        figure: 'Its variance',
        paper: '0.00265',
        ours: variance(draws),
        baseline: 'exact 0.002617',
        ...shared,
        met: null,
      },
    ];
  },
};
