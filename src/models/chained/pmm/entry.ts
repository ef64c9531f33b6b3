import { defineMethod } from '../../method.ts';
import { SWEEPS } from '../options.ts';

export const micePmm = defineMethod({
  id: 'mice-pmm',
  family: 'chained',
  summary: "Borrows from a row with a similar linear prediction. The default of R's mice.",
  paper: 'Rubin (1986); Little (1988)',
  data: 'table',
  draws: true,
  options: {
    sweeps: SWEEPS,
    donors: {
      kind: 'integer',
      label: 'Donors',
      help: 'How many of the closest rows each fill is drawn from.',
      default: 5,
      min: 1,
      max: 1000,
    },
  },
  load: async () => (await import('./pmm.ts')).imputePmm,
});
