import { range } from '../../math/arrays.ts';
import { isConstant } from '../../math/statistics.ts';
import { fillableGapCount, observedValues, type Fills } from '../../table/table.ts';
import type { Imputer } from '../imputer.ts';
import { meanFills } from './simple-fills.ts';

/** Fills each constant column with its constant, and keeps it from a model that it would only upset. */
export function withoutConstants<Options>(impute: Imputer<Options>): Imputer<Options> {
  return async (table, options, context) => {
    const columns = table.columns.filter((column) => !isConstant(observedValues(column)));
    const varying = { ...table, columns };
    const result =
      fillableGapCount(varying) > 0
        ? await impute(varying, options, context)
        : { draws: range(context.draws).map(() => columns.map(() => new Float64Array(0))) };
    const widened = (fills: Fills): Fills =>
      table.columns.map((column) => fills[columns.indexOf(column)] ?? meanFills(column));
    return { ...result, draws: result.draws.map(widened) };
  };
}
