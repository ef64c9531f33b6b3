import { formatEstimate } from '../../../common/format.ts';
import { formatDate, ISO_DATES } from '../../../table/dates.ts';
import { hasLevels, type Column } from '../../../table/table.ts';

export function spellValue(column: Column, value: number): string {
  if (hasLevels(column)) return column.levels[value];
  return column.type === 'date' ? formatDate(value, ISO_DATES) : formatEstimate(value);
}
