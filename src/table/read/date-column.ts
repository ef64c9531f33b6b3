import { quoted } from '../../common/words.ts';
import { dateStyleOf, parseDate, type DateOrder } from '../dates.ts';
import { makeColumn } from '../table.ts';
import type { RawColumn, TypedColumn } from './raw-column.ts';

export interface ParsedDates {
  values: Float64Array;
  order: DateOrder;
  /** A cell that day-first and month-first read differently, if both fit the column equally well. */
  ambiguous?: string;
}

/** Reads the whole column in the one order that fits most of its cells. */
export function parseDates({ cells, present, settings }: RawColumn): ParsedDates {
  const orders: DateOrder[] = settings.dateOrder ? [settings.dateOrder] : ['ymd', 'dmy', 'mdy'];
  const readings = orders.map((order) => {
    const values = Float64Array.from(cells, (cell) => parseDate(cell, order));
    return { order, values, count: values.filter((value) => !Number.isNaN(value)).length };
  });
  const [best, second] = readings.sort((a, b) => b.count - a.count);
  const differs = (cell: string): boolean =>
    !Object.is(parseDate(cell, 'dmy'), parseDate(cell, 'mdy'));
  return { ...best, ambiguous: best.count === second?.count ? present.find(differs) : undefined };
}

export function dateColumn(raw: RawColumn, { values, order, ambiguous }: ParsedDates): TypedColumn {
  if (ambiguous) {
    raw.ask(
      `The dates in ${quoted(raw.name)}, such as ${quoted(ambiguous)}, were read day first, but could be month first.`,
      [
        { label: 'Day first', settings: { dateOrder: 'dmy' } },
        { label: 'Month first', settings: { dateOrder: 'mdy' } },
      ],
    );
  }
  const dates = dateStyleOf(raw.present, order);
  const decimals = dates.timeJoint === null ? 0 : null;
  const { min = null, max = null } = raw.settings;
  return { column: makeColumn(raw.name, values, { type: 'date', decimals, min, max }), dates };
}
