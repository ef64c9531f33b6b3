import { isLacunaError } from '../../common/errors.ts';
import { applyMask } from '../../masks/apply-mask.ts';
import type { Table } from '../../table/table.ts';
import { scoreSettings, SPIRAL_EXPERIMENT } from '../experiment.ts';
import { isSeriesRun } from '../series-run.ts';
import { runTask } from '../tasks.ts';
import { maskOf, type SweepCell, type SweepGrid } from './grid.ts';
import type { CellResult } from './results.ts';

export interface CellJob {
  grid: SweepGrid;
  number: number;
  cell: SweepCell;
  truth: Table;
}

/** Masks, imputes and scores one cell, all on one thread. A method that cannot run is a result too. */
export async function scoreCell({ grid, number, cell, truth }: CellJob): Promise<CellResult> {
  const blank = {
    crps: null,
    energy: null,
    rmse: null,
    mae: null,
    categoryError: null,
    iScore: null,
    seconds: null,
    realisedRate: null,
    variant: null,
    error: null,
  };
  const { seed } = cell;
  try {
    const isSeries = isSeriesRun(grid, truth);
    const { table, realisedRate } = applyMask(truth, maskOf(grid, cell), seed, isSeries);
    const choice = grid.methods[cell.method];
    const {
      draws,
      seconds,
      variant = null,
    } = await runTask('impute', {
      table,
      choice,
      settings: { draws: grid.draws, seed, engine: 'wasm' },
    });
    const input = { truth, table, draws, seed };
    const { crps, energy, rmse, mae, categoryError } = await (isSeries
      ? runTask('seriesScores', input)
      : runTask('truthScores', { ...input, withTransport: false }));
    const iScore =
      grid.iScore && !isSeries
        ? (await runTask('iScore', { ...input, settings: scoreSettings(SPIRAL_EXPERIMENT) })).iScore
            .value
        : null;
    return {
      cell: number,
      ...blank,
      crps,
      energy,
      rmse,
      mae,
      categoryError,
      iScore,
      seconds,
      realisedRate,
      variant,
    };
  } catch (error) {
    if (!isLacunaError(error)) throw error;
    return { cell: number, ...blank, error: error.message };
  }
}
