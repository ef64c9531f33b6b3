import { range } from '../../math/arrays.ts';
import { findKeys, keyColumns } from '../../table/series/keys.ts';
import { columnNamed, makeTable, selectRows } from '../../table/table.ts';
import type { ImputeContext, Imputer, NewRows } from '../imputer.ts';
import { settledFills } from '../shared/settled-fills.ts';
import {
  seriesImputer,
  seriesIn,
  type SeriesImputation,
  type SeriesStyle,
} from './series-imputer.ts';
import type { Series } from './series.ts';

/**
 * For a series method that fills new rows. It gets the fit's own series to learn from, and the new
 * rows to fill in their place in time among the old. An old row gives way to a new one at its time.
 */
export function withNewRows<Options>(
  impute: (
    series: Series,
    options: Options,
    context: ImputeContext,
    fitted: Series,
    /** Among the rows that the series' channels name. */
    firstNewRow: number,
  ) => SeriesImputation | Promise<SeriesImputation>,
  style: SeriesStyle,
): Imputer<Options> {
  return async (table, options, context) => {
    const newRows = context.newRows as NewRows;
    const { start, seen: given } = newRows;
    const seen = makeTable(
      table.columns.map(({ name, role }) => ({ ...columnNamed(given, name), role })),
    );
    const keys = findKeys(seen);
    const keyOf = (row: number): string =>
      keys.time
        ? keyColumns(keys)
            .map(({ values }) => values[row])
            .join()
        : String(row);
    const all = range(seen.rowCount);
    const taken = new Set(all.slice(start).map(keyOf));
    const kept = all.filter((row) => row >= start || !taken.has(keyOf(row)));
    const joined = selectRows(seen, kept);
    const fitted = seriesIn(selectRows(seen, range(start)), style).series;
    const firstNewRow = kept.length - (seen.rowCount - start);
    const { draws, engine } = await seriesImputer<Options>(
      (...asked) => impute(...asked, fitted, firstNewRow),
      style,
    )(joined, options, context);

    return { engine, draws: settledFills(table, newRows, { table: joined, draws, rows: kept }) };
  };
}
