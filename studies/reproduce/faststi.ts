import { seriesCase, seriesError, trafficSensors } from '../shared/series.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

export const fastSti: Study = {
  id: 'faststi',
  about:
    'MAE in miles per hour on 12 neighbouring METR-LA sensors, with 25% of the points hidden. Target: six steps within 10% of 50.',
  run: async () => {
    const { truth, graph } = trafficSensors(12);
    const study = seriesCase(truth, 'point', { rate: 0.25 });
    const baseline = `interpolation ${short(await seriesError('interpolate', study))}`;
    const claims: Claim[] = [];
    for (const [solver, name, papers] of [
      ['order-4', 'FastSTI-4', ['1.68', '1.71']],
      ['order-2', 'FastSTI-2', ['none', '1.73']],
    ] as const) {
      // The seed is the same, and so are the weights.
      for (const sixSteps of [false, true]) {
        const [ours, seconds] = await timed(() =>
          seriesError('faststi', study, { options: { graph, solver, sixSteps } }),
        );
        const met = sixSteps ? ours <= 1.1 * claims[claims.length - 1].ours : null;
        claims.push({
          figure: `MAE on METR-LA, ${name} in ${sixSteps ? 'six' : 50} steps`,
          paper: papers[Number(sixSteps)],
          ours,
          baseline,
          preset: 'quick',
          seconds,
          met,
        });
      }
    }
    return claims;
  },
};
