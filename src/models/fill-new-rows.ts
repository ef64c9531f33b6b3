import { LacunaError } from '../common/errors.ts';
import { range } from '../math/arrays.ts';
import { findKeys, keyEntries } from '../table/series/keys.ts';
import {
  gapCount,
  isModelled,
  makeColumn,
  makeTable,
  type Fills,
  type Table,
} from '../table/table.ts';
import type { MethodChoice } from './method.ts';
import { idsOf, workingMethod } from './registry.ts';
import { runMethod, type RunControl } from './run-method.ts';
import type { TrainedNetwork } from './trained-network.ts';

/** A finished run: the table that a method saw, and its draws. */
export interface FinishedRun {
  choice: MethodChoice;
  table: Table;
  draws: Fills[];
  network?: TrainedNetwork;
}

/**
 * Fills new rows from a finished run. Each draw goes on from the run's own completed table, which
 * stays as it is, and no model learns from a new row. `fresh` has the same columns, and NaN at its
 * gaps. Returns each draw's completed new rows, column by column.
 */
export async function fillNewRows(
  { choice: given, table: whole, draws, network }: FinishedRun,
  fresh: Float64Array[],
  seed: number,
  control: RunControl = {},
): Promise<{ completed: Float64Array[][]; notices: string[] }> {
  const method = workingMethod(given);
  if (!method.fillsNewRows) {
    throw new LacunaError(
      'bad-option',
      `${method.id} cannot fill new rows from an earlier fit. These can: ${idsOf((each) => each.fillsNewRows && !each.usesEngine)}; and every network.`,
    );
  }
  // A series needs its keys, in the roles that they had in the fit.
  const keys = method.data === 'series' ? keyEntries(findKeys(whole)) : [];
  const roles = new Map(keys.map(([role, column]) => [column, role]));
  const used = range(whole.columns.length).filter(
    (j) => isModelled(whole.columns[j]) || roles.has(whole.columns[j]),
  );
  const start = whole.rowCount;
  const extended = (
    tail: (j: number) => Float64Array,
    head = (j: number) => whole.columns[j].values,
  ): Table =>
    makeTable(
      used.map((j) =>
        makeColumn(whole.columns[j].name, [...head(j), ...tail(j)], {
          ...whole.columns[j],
          role: roles.get(whole.columns[j]) ?? whole.columns[j].role,
        }),
      ),
    );
  const table = extended((j) => fresh[j].map(() => NaN));
  const seen = extended((j) => fresh[j]);
  const settled = draws.map((fills) =>
    used.map((j) =>
      Float64Array.from([
        ...(isModelled(whole.columns[j]) ? fills[j] : new Float64Array(gapCount(whole.columns[j]))),
        ...fresh[j],
      ]),
    ),
  );
  const choice =
    method.id === given.id ? given : ({ id: method.id, preset: 'quick', options: {} } as const);
  const result = await runMethod(
    method,
    choice,
    table,
    { draws: draws.length, seed, engine: 'wasm', network, newRows: { start, seen, settled } },
    control,
  );
  const completed = result.draws.map((fills) =>
    fresh.map((values, j) => {
      const own = fills[used.indexOf(j)]?.slice(-values.length);
      return values.map((value, row) => (Number.isNaN(value) ? (own?.[row] ?? value) : value));
    }),
  );
  return { completed, notices: result.notices };
}
