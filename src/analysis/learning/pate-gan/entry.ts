import { real, text, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { defineTask } from '../task.ts';

const OPTIONS = {
  epsilon: real(
    'Budget ε',
    1,
    [0.001, 1000],
    'One row can change the chance of any output by a factor of e^ε: 2.7 at 1, and 22,000 at 10.',
  ),
  bounds: text(
    'Bounds',
    'Public limits for each column of numbers, such as "age=18:90; income=0:200000". Never read them off the data.',
  ),
  rows: whole('Rows to make', 1000, [1, 1_000_000], 'More cost no more privacy.'),
  delta: real(
    'δ',
    0.00001,
    [1e-15, 0.1],
    'The chance that the bound fails. Keep it well under one over the rows.',
  ),
  teachers: whole(
    'Teachers',
    1000,
    [2, 100_000],
    'Each learns from its own shard, and needs about ten rows.',
  ),
  products: toggle(
    'Products',
    true,
    'Teachers also see squares and products of the columns, so that spreads and correlations can be learned.',
  ),
  rounds: whole(
    'Rounds',
    100,
    [1, 1_000_000],
    'The budget is spread over this many steps of the generator.',
  ),
  gamma: real(
    'Vote sharpness γ',
    0,
    [0, 100],
    'At 0 it is as sharp as the budget allows. Otherwise training ends when the budget does.',
  ),
  width: whole('Width', 16, [1, 1024], 'The hidden units of the generator and the student.'),
  batch: whole('Batch', 64, [1, 4096], 'The generated rows in each step.'),
  learningRate: real(
    'Learning rate',
    0.003,
    [0.000001, 1],
    "The generator's. The student's is 0.01 at this default, and moves with it.",
  ),
};
export type PateGanOptions = ValuesOf<typeof OPTIONS>;

export const pateGan = defineTask({
  id: 'pate-gan',
  question: 'release',
  summary:
    'Makes rows with differential privacy. The generator never sees your data, only noisy votes of teachers that each saw a small share.',
  paper:
    'Jordon, Yoon and van der Schaar (2019), PATE-GAN: Generating synthetic data with differential privacy guarantees',
  cautions: [
    'Experimental and unaudited. It needs thousands of rows, and its tables are rough even then.',
    'Give it the table with its gaps. An imputer fitted on all the rows would spread each person over every teacher.',
    'Column names, types, category lists, bounds and the number of teachers must be public. Lacuna reads the first three from your file, so check them.',
    'Budgets add up over runs, and choosing the best run by your real data leaks more. A person with several rows is protected less.',
    'Only the synthetic rows may be released: not the votes, nor any comparison with real rows. Its noise is secret, so no seed repeats a run.',
    'It does not hide patterns of the population, make the data legally anonymous, or protect the file in your browser.',
  ],
  label: 'none',
  leastRows: 100,
  takesTest: false,
  isSecret: true,
  options: OPTIONS,
  paperPreset: { products: false, learningRate: 0.0001 },
  load: async () => (await import('./pate-gan.ts')).releaseTable,
});
