import { readFileSync } from 'node:fs';
import { choiceOf } from '../../src/experiment/experiment.ts';
import { applyMask } from '../../src/masks/apply-mask.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { findMethod } from '../../src/models/registry.ts';
import { runMethod } from '../../src/models/run-method.ts';
import { textCells } from '../../src/table/read/cells.ts';
import { readTable } from '../../src/table/read/read-table.ts';
import { completedValues, makeColumn, makeTable } from '../../src/table/table.ts';

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

export const cellsOf = (content, settings) =>
  textCells(
    { name: 'test.csv', bytes: typeof content === 'string' ? bytesOf(content) : content },
    settings,
  );

export const read = (content, settings) => readTable(cellsOf(content, settings), settings);

export const exampleText = (id) => readFileSync(`public/datasets/${id}.csv`, 'utf8');
export const example = (id) => read(exampleText(id));

/** A table from `{ name: values }`, read as a CSV would be. Null is a gap. */
export function tableOf(columns, settings) {
  const lists = Object.values(columns);
  const lines = lists[0].map((_, row) => lists.map((list) => list[row] ?? 'NA').join(','));
  return read([Object.keys(columns).join(','), ...lines].join('\n'), settings).table;
}

export function normalTable(rows, columns, seed = 1) {
  const random = new Random(seed);
  return makeTable(
    range(columns).map((j) =>
      makeColumn(
        `x${j}`,
        range(rows).map(() => random.normal()),
      ),
    ),
  );
}

export const hideAtRandom = (table, rate, seed = 1) =>
  applyMask(table, { id: 'mcar', options: { rate } }, seed).table;

export function impute(
  id,
  table,
  { options = {}, draws = 2, seed = 1, control, focus, answers } = {},
) {
  return runMethod(
    findMethod(id),
    { ...choiceOf(id), options },
    table,
    { draws, seed, engine: 'wasm', focus, answers },
    control,
  );
}

export const complete = (table, fills) =>
  table.columns.map((column, j) => completedValues(column, fills[j]));

/** Every fill of one column, over all draws. */
export const fillsOf = ({ draws }, column) => draws.flatMap((fills) => [...fills[column]]);
