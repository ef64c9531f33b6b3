import { defineTask } from '../task.ts';
import { ASAC_OPTIONS } from './options.ts';

export const asac = defineTask({
  id: 'asac',
  goal: 'measure',
  summary:
    'Learns which columns are worth their cost, given what has been measured so far. It takes the gaps as they are.',
  paper: 'Yoon, Jordon and van der Schaar (2019), ASAC: Active sensing using actor-critic models',
  label: 'any',
  leastRows: 50,
  takesTest: false,
  usesEngine: true,
  options: ASAC_OPTIONS,
  firstPreset: { warmUp: 300, steps: 300 },
  paperPreset: {
    width: 5,
    rollOuts: 1,
    exploration: 0,
    warmUp: 0,
    steps: 5001,
    batch: 10_000,
    prices: 3,
  },
  load: async () => (await import('./asac.ts')).chooseMeasurements,
});
