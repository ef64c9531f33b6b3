import { range } from '../../../math/arrays.ts';
import type { Imputer } from '../../imputer.ts';
import { sampledFills } from '../../shared/simple-fills.ts';

export const imputeSample: Imputer<unknown> = (table, _options, context) => ({
  draws: range(context.draws).map((draw) => {
    const random = context.random.fork('draw', draw);
    return table.columns.map((column) => sampledFills(column, random));
  }),
});
