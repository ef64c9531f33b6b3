import { LacunaError } from '../../common/errors.ts';
import { quoted } from '../../common/words.ts';
import { PLAIN_NUMBERS } from '../numbers.ts';
import { hasLevels, makeColumn } from '../table.ts';
import { categoryColumn } from './category-column.ts';
import { dateColumn, parseDates } from './date-column.ts';
import { whyFreeText, whyIdentifiers } from './identifiers.ts';
import { numberColumn, parseNumbers } from './number-column.ts';
import { describeCells, unparsedRows, type RawColumn, type TypedColumn } from './raw-column.ts';

/** A scale such as 0, 1, 2, 3+ has no more values than this. */
const SHORT_SCALE = 8;

function passThrough(raw: RawColumn, reason?: string): TypedColumn {
  if (reason) raw.notice(`${quoted(raw.name)} is passed through untouched, because ${reason}.`);
  const values = raw.cells.map((cell) => (cell === '' ? NaN : 0));
  return { column: makeColumn(raw.name, values, { type: 'pass-through' }) };
}

/** A column of numbers or dates with a few other cells. Nothing is recoded until the user says so. */
function withStrays(raw: RawColumn, rows: number[], kind: 'numbers' | 'dates'): TypedColumn {
  const strays = [...new Set(rows.map((row) => raw.cells[row]))];
  const distinct = new Set(raw.present).size;
  const isScale = distinct <= SHORT_SCALE && raw.present.length >= 3 * distinct;
  const categories = { label: 'Read as categories', settings: { type: 'categorical' as const } };
  const untouched = { label: 'Pass it through', settings: { type: 'pass-through' as const } };
  const gaps = { label: 'They are gaps', settings: { gaps: strays } };
  const outcome = isScale ? 'read as categories' : 'passed through, unfilled and unused';
  raw.ask(
    `${quoted(raw.name)} holds ${kind}, except for ${describeCells(raw, rows)}. For now it is ${outcome}.`,
    isScale ? [categories, gaps, untouched] : [untouched, gaps, categories],
  );
  return isScale ? categoryColumn(raw) : passThrough(raw);
}

function asDeclared(raw: RawColumn, type: NonNullable<RawColumn['settings']['type']>): TypedColumn {
  if (type === 'pass-through') return passThrough(raw);
  if (hasLevels({ type })) return categoryColumn(raw);
  const measurements = type !== 'date' && measurementColumn(raw);
  if (measurements) return measurements;
  const parsed = type === 'date' ? parseDates(raw) : parseNumbers(raw);
  const misfits = unparsedRows(raw, parsed.values);
  if (misfits.length > 0) {
    const cells = describeCells(raw, misfits);
    throw new LacunaError(`${quoted(raw.name)} cannot be a ${type} column: it holds ${cells}.`);
  }
  return 'order' in parsed ? dateColumn(raw, parsed) : numberColumn(raw, parsed);
}

/** 0 and 1 are categories, in whatever spelling: 1, 1.0 and 1,0 are the same one. */
function zeroOneColumn(raw: RawColumn, values: Float64Array): TypedColumn {
  const levels = [0, 1].map((value) => raw.cells[values.indexOf(value)]);
  return { column: makeColumn(raw.name, values, { type: 'binary', levels }) };
}

/** `39.1 mm`, with the same unit in every cell. Null for anything else. */
function measurementColumn(raw: RawColumn): TypedColumn | null {
  const unit = /\d( [\p{L}°][\p{L}/²³]{0,7}|[\p{L}°][\p{L}/²³]{1,4})$/u.exec(
    raw.present[0] ?? '',
  )?.[1];
  if (!unit || !raw.present.every((cell) => cell.endsWith(unit))) return null;
  const strip = (cell: string): string => cell.slice(0, -unit.length).trim();
  const bare = { ...raw, cells: raw.cells.map(strip), present: raw.present.map(strip) };
  const parsed = parseNumbers(bare);
  if (bare.present.includes('') || unparsedRows(bare, parsed.values).length > 0) return null;
  const { column, numbers = PLAIN_NUMBERS } = numberColumn(bare, parsed);
  return { column, numbers: { ...numbers, suffix: unit } };
}

/** Gives a column its type and its values. `position` is its place in a file that has a header. */
export function typeColumn(raw: RawColumn, position: number): TypedColumn {
  const { settings, present } = raw;
  if (settings.type) return asDeclared(raw, settings.type);
  if (settings.levels) return categoryColumn(raw);
  const identifiers = whyIdentifiers(raw, position);
  if (identifiers) return passThrough(raw, identifiers);

  const numbers = parseNumbers(raw);
  const { values } = numbers;
  const notNumbers = unparsedRows(raw, values);
  if (notNumbers.length === 0) {
    const zeroOne =
      values.includes(0) && values.includes(1) && !values.some((v) => Math.abs(v * (v - 1)) > 0);
    return zeroOne ? zeroOneColumn(raw, values) : numberColumn(raw, numbers);
  }
  if (notNumbers.length <= present.length / 2) return withStrays(raw, notNumbers, 'numbers');

  const measurements = new Set(present).size > SHORT_SCALE && measurementColumn(raw);
  if (measurements) return measurements;

  const dates = parseDates(raw);
  const notDates = unparsedRows(raw, dates.values);
  if (notDates.length === 0) return dateColumn(raw, dates);
  if (notDates.length <= present.length / 2) return withStrays(raw, notDates, 'dates');

  const freeText = whyFreeText(raw);
  return freeText ? passThrough(raw, freeText) : categoryColumn(raw);
}
