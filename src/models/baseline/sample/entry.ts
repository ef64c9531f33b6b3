import { defineMethod } from '../../method.ts';

export const sample = defineMethod({
  id: 'sample',
  family: 'baseline',
  summary: 'A random observed value from the same column. Keeps each column, breaks their links.',
  paper: null,
  data: 'table',
  draws: true,
  fillsNewRows: true,
  options: {},
  load: async () => (await import('./sample.ts')).imputeSample,
});
