import { quoted } from '../../common/words.ts';
import { columnNamed, hasLevels, type Column, type Table } from '../../table/table.ts';

/** The column that is marked as the label, if it holds classes. */
export function findLabel({ columns }: Table, notice: (message: string) => void): Column | null {
  const label = columns.find(({ role }) => role === 'label');
  if (!label || hasLevels(label)) return label ?? null;
  notice(`The label ${quoted(label.name)} holds numbers, not classes, so all rows are one class.`);
  return null;
}

/** The label, if it holds classes and there are other columns to predict it from, and those columns. */
export function splitOffLabel(
  table: Table,
  notice: (message: string) => void,
): { label: Column | null; features: Table } {
  const label = table.columns.length > 1 ? findLabel(table, notice) : null;
  return {
    label,
    features: { ...table, columns: table.columns.filter((column) => column !== label) },
  };
}

/** The columns of `source` that `table` has too. */
export function withColumnsOf(table: Table, source: Table): Table {
  return { ...source, columns: table.columns.map(({ name }) => columnNamed(source, name)) };
}
