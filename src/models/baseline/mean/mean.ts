import type { Table } from '../../../table/table.ts';
import type { Imputation } from '../../imputer.ts';
import { meanFills } from '../../shared/simple-fills.ts';

export function imputeMean(table: Table): Imputation {
  return { draws: [table.columns.map(meanFills)] };
}
