import { counted, listed, quoted } from '../common/words.ts';
import { range } from '../math/arrays.ts';
import { chiSquareTail } from '../math/distributions.ts';
import { fitGaussian } from '../math/gaussian-em.ts';
import type { RowGroup } from '../math/normal.ts';
import { choleskyOf, dot } from '../math/linear-algebra.ts';
import { Random } from '../math/random.ts';
import { isConstant, mean, scaleOf, standardised } from '../math/statistics.ts';
import { findPatterns } from '../table/patterns.ts';
import {
  gapCount,
  isModelled,
  observedValues,
  selectRows,
  type Column,
  type Table,
} from '../table/table.ts';

const MAX_ROWS = 5000;
const MAX_COLUMNS = 35;

export type LittleTest = { notices: string[] } & (
  | { statistic: number; degreesOfFreedom: number; p: number; patterns: number }
  | { unavailable: string }
);

/** The columns that have a mean to compare, those with the most gaps first if there are too many. */
function testableColumns({ columns }: Table, notices: string[]): Column[] {
  const varying = columns.filter(
    (column) => isModelled(column) && !isConstant(observedValues(column)),
  );
  const nominal = varying.filter(({ type }) => type === 'categorical');
  if (nominal.length > 0) {
    notices.push(
      `Left out, as unordered categories have no mean: ${listed(nominal.map(({ name }) => quoted(name)))}.`,
    );
  }
  const usable = varying.filter((column) => !nominal.includes(column));
  if (usable.length <= MAX_COLUMNS) return usable;
  notices.push(`The test used the ${MAX_COLUMNS} columns with the most gaps.`);
  return usable.sort((a, b) => gapCount(b) - gapCount(a)).slice(0, MAX_COLUMNS);
}

function rowGroups(columns: Column[]): RowGroup[] {
  const values = columns.map((column) =>
    standardised(column.values, scaleOf(observedValues(column))),
  );
  return findPatterns(columns)
    .filter(({ missing }) => missing.length < columns.length)
    .map(({ missing, rows }) => ({
      missing,
      rows: rows.map((row) => Float64Array.from(values, (column) => column[row])),
    }));
}

/**
 * Little's (1988) test. Under MCAR, every pattern's observed means agree with the means that EM
 * estimates from all rows: d² = Σ n·(ȳ − μ)ᵀΣ⁻¹(ȳ − μ), over patterns, is χ² on Σp_pattern − p.
 */
export function littleTest(whole: Table): LittleTest {
  const notices: string[] = [];
  let table = whole;
  if (whole.rowCount > MAX_ROWS) {
    table = selectRows(whole, new Random('little').sample(range(whole.rowCount), MAX_ROWS));
    notices.push(`The test used a random sample of ${counted(MAX_ROWS, 'row')}.`);
  }
  const columns = testableColumns(table, notices);
  const groups = rowGroups(columns);
  const degreesOfFreedom = groups.reduce(
    (total, { missing }) => total + columns.length - missing.length,
    -columns.length,
  );
  if (degreesOfFreedom <= 0) {
    return {
      notices,
      unavailable: 'It needs two patterns of gaps that share an observed, ordered column.',
    };
  }
  const singular = {
    notices,
    unavailable: 'The rows are too few, or some columns determine others exactly.',
  };
  const fit = fitGaussian(groups, columns.length);
  if (!fit) return singular;
  if (!fit.converged)
    notices.push('The estimates had not fully settled, so the result is approximate.');

  let statistic = 0;
  for (const { missing, rows } of groups) {
    const observed = range(columns.length).filter((j) => !missing.includes(j));
    const differences = observed.map((j) => mean(rows.map((row) => row[j])) - fit.mean[j]);
    const whitened = choleskyOf(fit.covariance, observed)?.solveLower(differences);
    if (!whitened) return singular;
    statistic += rows.length * dot(whitened, whitened);
  }
  return {
    notices,
    statistic,
    degreesOfFreedom,
    p: chiSquareTail(statistic, degreesOfFreedom),
    patterns: groups.length,
  };
}
