import { oneOf, text, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';

export const LLM_FOREST_OPTIONS = {
  about: text('About the data', 'What the table and its columns mean. It goes into every prompt.'),
  trees: whole(
    'Trees',
    3,
    [1, 15],
    'Each has its own graphs and neighbours, and asks once for each incomplete row.',
  ),
  neighbours: whole('Neighbours q', 5, [0, 50], 'The similar rows in each prompt.'),
  vote: oneOf(
    'Vote',
    ['weighted', 'majority'],
    "Whether an answer counts by the model's confidence in it.",
  ),
  mergeSize: whole('Columns per graph', 2, [1, 8], 'How many columns are merged into one graph.'),
  sharedRows: whole(
    'Rows to merge, σ',
    5,
    [1, 10_000],
    'Two values merge only if this many rows hold both.',
  ),
  bins: whole('Bins', 10, [2, 100], 'The value nodes of a column of numbers.'),
  walks: whole('Walks', 300, [1, 10_000], 'The random walks from a row, in each graph.'),
  hops: whole(
    'Hops',
    1,
    [1, 5],
    'The moves from row to value to row in a walk. Each is two steps.',
  ),
  batch: whole(
    'Batch',
    2000,
    [2, 100_000],
    'A longer table is dealt into random batches, and a row finds its neighbours in its own.',
  ),
  promptTokens: whole(
    'Prompt budget',
    3000,
    [200, 200_000],
    'Neighbours are left out until a prompt fits in about this many tokens.',
  ),
};

export type LlmForestOptions = ValuesOf<typeof LLM_FOREST_OPTIONS>;
