import { defineMethod } from '../../method.ts';

const SHARED = {
  family: 'series',
  paper: null,
  data: 'series',
  draws: false,
  options: {},
} as const;

export const interpolate = defineMethod({
  ...SHARED,
  id: 'interpolate',
  summary: 'A straight line across each gap. Hard to beat when gaps are short.',
  load: async () => (await import('./baselines.ts')).imputeInterpolated,
});

export const locf = defineMethod({
  ...SHARED,
  id: 'locf',
  summary: 'The last observation, carried forward.',
  load: async () => (await import('./baselines.ts')).imputeCarried,
});
