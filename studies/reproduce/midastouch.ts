import { simulateIntervals, type Interval } from '../../src/analysis/donor-simulation.ts';
import type { OptionValues } from '../../src/common/options.ts';
import { mean } from '../../src/math/statistics.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

const RUNS = 1000;

/** Name, method, options, and the coverage in the paper's Table 2. */
const RIVALS: [string, string, OptionValues, string][] = [
  ['MIDAStouch', 'mice-midastouch', {}, '0.948'],
  ['κ = 3', 'mice-midastouch', { learnKappa: false }, '0.951'],
  ['MIDAS', 'mice-midastouch', { learnKappa: false, leaveOneOut: false }, '0.850'],
  ['BaBooN', 'mice-pmm', { like: 'baboon' }, '0.658'],
  ['SPSS', 'mice-pmm', { like: 'spss' }, '0.396'],
  ['pmm.nob', 'mice-pmm', { like: 'nob' }, '0.396'],
];

function coverage(intervals: Interval[]): number {
  return mean(intervals.map(([lower, upper]) => Number(lower <= 0 && 0 <= upper)));
}

export const midastouch: Study = {
  id: 'midastouch',
  about:
    'Coverage of the mean with ten donors. Targets: MIDAStouch 0.90 to 0.99, pmm.nob under 0.5.',
  run: async () => {
    const norm = await simulateIntervals({ id: 'mice-norm', preset: 'quick', options: {} }, RUNS);
    const baseline = `mice-norm ${short(coverage(norm.map(({ plain }) => plain)))}`;
    const claims: Claim[] = [];
    for (const [name, id, options, paper] of RIVALS) {
      const [runs, seconds] = await timed(() =>
        simulateIntervals({ id, preset: 'quick', options }, RUNS),
      );
      const ours = coverage(runs.map(({ plain }) => plain));
      const met = { MIDAStouch: ours >= 0.9 && ours <= 0.99, 'pmm.nob': ours < 0.5 }[name] ?? null;
      const claim = {
        figure: `Coverage, ${name}`,
        paper,
        ours,
        baseline,
        preset: 'quick',
        seconds,
        met,
      };
      claims.push(claim);
      if (name !== 'MIDAStouch') continue;
      const corrected = runs.flatMap((run) => (run.corrected ? [run.corrected] : []));
      const figure = `Coverage with PLF, in the ${corrected.length} runs that have it`;
      claims.push({ ...claim, figure, paper: '0.972', ours: coverage(corrected), met: null });
    }
    return claims;
  },
};
