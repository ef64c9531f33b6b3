// Getting tables ready for a task.
import { LacunaError } from '../common/errors.ts';
import { listed, quoted } from '../common/words.ts';
import { range } from '../math/arrays.ts';
import { isConstant } from '../math/statistics.ts';
import { fillNewRows } from '../models/fill-new-rows.ts';
import type { RunContext } from '../models/imputer.ts';
import { within, type Stage } from '../models/neural/session.ts';
import { findMethod } from '../models/registry.ts';
import { runMethod } from '../models/run-method.ts';
import {
  completedTable,
  hasLevels,
  isModelled,
  makeColumn,
  makeTable,
  observedCodes,
  observedValues,
  type Column,
  type Table,
} from '../table/table.ts';

/** The same context, for one stretch of the progress bar. */
export function during(
  context: RunContext,
  stage: Stage,
  ...stream: (string | number)[]
): RunContext {
  return {
    ...context,
    random: context.random.fork(...stream),
    progress: (share, losses) => context.progress(within(stage, share), losses),
  };
}

export function withoutKeys(table: Table): Table {
  return {
    ...table,
    columns: table.columns.filter((column) => isModelled(column) && column.role !== 'case'),
  };
}

/** Drops the columns that do not vary in the training rows, and blanks the categories that those lack. */
export function asTrained(train: Table, test: Table): [train: Table, test: Table] {
  const kept = range(train.columns.length).filter(
    (j) => !isConstant(observedValues(train.columns[j])),
  );
  if (kept.length === 0)
    throw new LacunaError('unsuitable-data', 'No column varies among the rows to learn from.');
  const known = (j: number): Column => {
    const column = test.columns[j];
    const codes = hasLevels(train.columns[j]) && observedCodes(train.columns[j]);
    return codes
      ? makeColumn(
          column.name,
          column.values.map((code) => (codes.includes(code) ? code : NaN)),
          column,
        )
      : column;
  };
  return [makeTable(kept.map((j) => train.columns[j])), makeTable(kept.map(known))];
}

export function stacked(top: Table, bottom: Table): Table {
  return makeTable(
    top.columns.map((column, j) =>
      makeColumn(column.name, [...column.values, ...bottom.columns[j].values], column),
    ),
  );
}

/** Each draw's completed training rows and, from that same fit, its completed test rows. */
export async function imputedFirst(
  id: string,
  train: Table,
  test: Table | null,
  { seed, engine, signal, progress }: RunContext,
  count = 1,
): Promise<{ train: Table; test: Table }[]> {
  const choice = { id, preset: 'quick', options: {} } as const;
  const { draws, recommendation, network } = await runMethod(
    findMethod(id),
    choice,
    train,
    { draws: count, seed, engine },
    { signal, onProgress: progress },
  );
  const fit = {
    choice: recommendation ? { ...choice, options: { pick: recommendation.pick } } : choice,
    table: train,
    draws,
    network,
  };
  const others =
    test &&
    (
      await fillNewRows(
        fit,
        test.columns.map(({ values }) => values),
        seed,
        { signal },
      )
    ).completed;
  return draws.map((fills, d) => {
    const own = completedTable(train, fills);
    return {
      train: own,
      test: others
        ? makeTable(train.columns.map((column, j) => makeColumn(column.name, others[d][j], column)))
        : own,
    };
  });
}

/** `a=2; b=5` as a number for each name, or as several where they are written `a=0:10`. */
export function numbersByName(
  text: string,
  names: string[],
  what: string,
  count = 1,
): (number[] | undefined)[] {
  const found = new Map<string, number[]>();
  for (const entry of text.split(/[;\n]/).filter((each) => each.trim() !== '')) {
    const name = entry.slice(0, Math.max(0, entry.lastIndexOf('='))).trim();
    const written = entry.slice(entry.lastIndexOf('=') + 1).split(':');
    const numbers = written.map((each) => (each.trim() === '' ? NaN : Number(each)));
    if (name === '' || numbers.length !== count || !numbers.every(Number.isFinite))
      throw new LacunaError(
        'bad-option',
        `In the ${what}, ${quoted(entry.trim())} is not like "name=${count > 1 ? '0:10' : '2'}".`,
      );
    if (!names.includes(name))
      throw new LacunaError(
        'unknown-column',
        `The ${what} name ${quoted(name)}, which is not among ${listed(names.map(quoted), 12)}.`,
      );
    found.set(name, numbers);
  }
  return names.map((name) => found.get(name));
}

/** The charge on being sure of a choice, which is gone before training ends. */
export function warmthAt(share: number, exploration: number, price: number): number {
  return exploration * price * Math.max(0, 1 - 1.25 * share);
}
