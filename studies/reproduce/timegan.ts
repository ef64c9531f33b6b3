import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import type { Table } from '../../src/table/table.ts';
import { generatedTable, learn, summarised } from '../shared/learning.ts';
import { paperTable } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, type Claim } from './claims.ts';

const LENGTH = 24;

function sines(): Table {
  const random = new Random('sines');
  const rows = range(1000).flatMap((k) => {
    const waves = range(5).map(() => [0.1 * random.uniform(), 0.1 * random.uniform()]);
    return range(LENGTH).map((step) => [
      k,
      step,
      ...waves.map(([frequency, phase]) => Math.sin(frequency * step + phase).toFixed(5)),
    ]);
  });
  return generatedTable(['case,step,a,b,c,d,e', ...rows].join('\n'));
}

export const timeGanStudy: Study = {
  id: 'timegan',
  about:
    "Windows of 24 steps. Target: an autocorrelation nearer the real one than shuffled windows'.",
  run: async () => {
    const sets = [
      { name: 'Sines', table: sines(), paper: ['0.011', '0.093'] },
      {
        name: 'Stocks',
        table: paperTable('stocks.csv', { header: true }, () => 'real'),
        paper: ['0.102', '0.038'],
      },
    ];
    const claims: Claim[] = [];
    for (const { name, table, paper } of sets) {
      const result = await learn('timegan', table, {
        options: { length: LENGTH },
      });
      const [[ours, real, shuffled], [apart], [taught, fromReal]] = [
        'autocorrelation at lag 1',
        'discriminative score',
        'predictive score',
      ].map((each) => summarised(result, each));
      const shared = { preset: 'quick', seconds: result.seconds, met: null };
      claims.push(
        {
          ...shared,
          figure: `${name}: autocorrelation at lag 1`,
          paper: 'not given',
          ours,
          baseline: `real ${short(real)}, shuffled ${short(shuffled)}`,
          met: Math.abs(ours - real) < Math.abs(shuffled - real),
        },
        {
          ...shared,
          figure: `${name}: discriminative score`,
          paper: paper[0],
          ours: apart,
          baseline: '0 is best, and 0.5 worst',
        },
        {
          ...shared,
          figure: `${name}: predictive score`,
          paper: paper[1],
          ours: taught,
          baseline: `taught by real windows ${short(fromReal)}`,
        },
      );
    }
    return claims;
  },
};
