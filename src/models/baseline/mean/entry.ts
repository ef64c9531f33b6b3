import { defineMethod } from '../../method.ts';

export const mean = defineMethod({
  id: 'mean',
  family: 'baseline',
  summary: "The column's mean, or its most frequent category, in every gap.",
  paper: null,
  data: 'table',
  draws: false,
  options: {},
  load: async () => (await import('./mean.ts')).imputeMean,
});
