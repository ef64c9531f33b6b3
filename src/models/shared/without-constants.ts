import { range } from '../../math/arrays.ts';
import { isConstant } from '../../math/statistics.ts';
import {
  fillableGapCount,
  gapCount,
  observedValues,
  type Fills,
  type Table,
} from '../../table/table.ts';
import type { Imputer } from '../imputer.ts';

/** Fills each constant column with its constant, and keeps it from a model that it would only upset. */
export function withoutConstants<Options>(impute: Imputer<Options>): Imputer<Options> {
  return async (table, options, context) => {
    const observed = table.columns.map((column) => observedValues(column));
    const kept = range(observed.length).filter((j) => !isConstant(observed[j]));
    const varying = (own: Table): Table => ({ ...own, columns: kept.map((j) => own.columns[j]) });
    const asked = context.asked && varying(context.asked);
    const result =
      fillableGapCount(asked ?? varying(table)) > 0
        ? await impute(varying(table), options, { ...context, asked })
        : { draws: range(context.draws).map(() => []) };
    const widened = (fills: Fills): Fills =>
      (context.asked ?? table).columns.map(
        (column, j) =>
          fills[kept.indexOf(j)] ?? new Float64Array(gapCount(column)).fill(observed[j][0]),
      );
    return { ...result, draws: result.draws.map(widened) };
  };
}
