import { percent } from '../common/words.ts';
import { defineMask, evenChances, hideIndependently, rateOption } from './mask.ts';

export const none = defineMask({
  id: 'none',
  label: "None: the file's own gaps",
  summary: 'Nothing is hidden. Methods are judged by the I-Score, which needs no truth.',
  options: {},
  fit: () => ({
    parameters: {},
    description: 'Nothing is hidden.',
    apply: (values) => ({ hidden: values.map(({ length }) => new Uint8Array(length)) }),
  }),
});

export const mcar = defineMask({
  id: 'mcar',
  label: 'MCAR: completely at random',
  summary: 'Every cell has the same chance of being hidden.',
  options: {
    rate: rateOption("Each cell's chance of being hidden."),
    keepOne: {
      kind: 'switch',
      label: 'Keep one cell per row',
      help: 'Uncovers a random cell in each row that would vanish. This lowers the rate.',
      default: false,
    },
  },
  fit: (columns, { rate, keepOne }) => ({
    parameters: {},
    description: `Each cell is hidden with probability ${percent(rate)}${keepOne ? ', but every row keeps one, which lowers the rate' : ''}.`,
    apply: (values, random) => {
      const draw = hideIndependently(
        values.map((column) => evenChances(column, rate)),
        random,
      );
      if (!keepOne) return draw;
      const { hidden } = draw;
      for (let row = 0; row < values[0].length; row++) {
        const known = hidden.filter((_, j) => !columns[j].missing[row]);
        if (known.length > 0 && known.every((flags) => flags[row])) random.pick(known)[row] = 0;
      }
      return { hidden };
    },
  }),
});
