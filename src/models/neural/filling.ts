// Running a trained network over the rows that have gaps, in chunks of bounded size.
import { chunked, range } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import type { Fills, Table } from '../../table/table.ts';
import type { ImputeContext } from '../imputer.ts';
import { FillSheet, incompleteRows, type ValueAt } from '../shared/fill-sheet.ts';
import { POINT_NOTICE } from './options.ts';
import { within, type Stage } from './session.ts';

const ENTRIES_PER_CHUNK = 2 ** 19;

export interface Filling {
  table: Table;
  /** About how many numbers the network holds for one row, at its widest. */
  width: number;
  stage: Stage;
  /** One pass is made, and stands for every draw. */
  point?: boolean;
}

export function rowsPerChunk(width: number): number {
  return Math.min(2048, Math.ceil(ENTRIES_PER_CHUNK / width));
}

/** `prepare` does the work that all draws share for a chunk, and returns the work of one draw. */
export async function fillDraws(
  { draws, random, progress, notice, asked }: ImputeContext,
  { table: own, width, stage, point = false }: Filling,
  prepare: (rows: number[]) => Promise<DrawOfChunk> | DrawOfChunk,
): Promise<Fills[]> {
  const table = asked ?? own;
  const count = point ? 1 : draws;
  if (count < draws) notice(POINT_NOTICE);
  const sheets = range(count).map(() => new FillSheet(table));
  const streams = range(count).map((draw) => random.fork('draw', draw));
  const chunks = chunked(incompleteRows(table), rowsPerChunk(width));
  for (const [c, rows] of chunks.entries()) {
    const drawOf = await prepare(rows);
    for (const [draw, sheet] of sheets.entries()) {
      sheet.write(rows, await drawOf(streams[draw]));
      progress(within(stage, (c + (draw + 1) / count) / chunks.length));
    }
  }
  return range(draws).map((draw) => sheets[draw % count].fills);
}

type DrawOfChunk = (random: Random) => Promise<ValueAt> | ValueAt;
