import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LacunaError } from '../../src/common/errors.ts';
import { choiceOf } from '../../src/experiment/experiment.ts';
import { TASKS } from '../../src/experiment/tasks.ts';
import { applyMask } from '../../src/masks/apply-mask.ts';
import { range } from '../../src/math/arrays.ts';
import { datasetFromTable } from '../../src/table/dataset.ts';
import { textCells } from '../../src/table/read/cells.ts';
import { readCompleted } from '../../src/table/read/read-completed.ts';
import { makeTable, noFills, type Fills, type Table } from '../../src/table/table.ts';
import { writeCsv } from '../../src/table/write/csv.ts';
import { example } from '../shared/experiments.ts';
import type { Row, Study } from '../shared/suite.ts';

const MASKS = 10;
const DRAWS = 5;

function imputeInR(
  table: Table,
  method: string,
  seed: number,
): { draws: Fills[]; seconds: number } {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-'));
  try {
    const dataset = datasetFromTable('masked', table);
    const fills = noFills(table);
    writeFileSync(join(folder, 'masked.csv'), writeCsv({ dataset, masked: table, fills }).bytes);
    const seconds = Number(
      execFileSync('Rscript', ['studies/bench/mice.R', folder, method, `${seed}`]),
    );
    const names = range(DRAWS).map((draw) => join(folder, `r-${draw + 1}.csv`));
    return {
      seconds,
      draws: names.flatMap((name) =>
        readCompleted(dataset, textCells({ name, bytes: readFileSync(name) })),
      ),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare(id: string, truth: Table, method: string): Promise<Row> {
  const totals = { ourEnergy: 0, rEnergy: 0, ourSeconds: 0, rSeconds: 0 };
  for (let seed = 1; seed <= MASKS; seed++) {
    const { table } = applyMask(truth, { id: 'mcar', options: { rate: 0.2 } }, seed);
    const settings = { draws: DRAWS, seed, engine: 'wasm' as const };
    const ours = await TASKS.impute({ table, choice: choiceOf(`mice-${method}`), settings }, {});
    const theirs = imputeInR(table, method, seed);
    const energy = (draws: Fills[]): number =>
      TASKS.truthScores({ truth, table, draws, seed }).energy ?? NaN;
    totals.ourEnergy += energy(ours.draws) / MASKS;
    totals.rEnergy += energy(theirs.draws) / MASKS;
    totals.ourSeconds += ours.seconds / MASKS;
    totals.rSeconds += theirs.seconds / MASKS;
  }
  const energyRatio = totals.ourEnergy / totals.rEnergy;
  return {
    table: id,
    method,
    ...totals,
    energyRatio,
    timesFaster: totals.rSeconds / totals.ourSeconds,
    met: energyRatio <= 1.1,
  };
}

export const mice: Study = {
  id: 'mice',
  about:
    "Energy distance and time beside R's mice, on the same ten 20% MCAR masks. Target: at most 1.1 of R's distance.",
  run: async () => {
    if (
      spawnSync('Rscript', ['-e', 'library(mice); library(ranger); library(rpart)']).status !== 0
    ) {
      throw new LacunaError(
        'It needs R with mice, ranger and rpart (Debian: r-cran-mice, r-cran-ranger, r-cran-rpart).',
      );
    }
    const rows: Row[] = [];
    const [iris, wine, concrete] = ['iris', 'wine', 'concrete'].map((id) => example(id).table);
    const tables = {
      iris,
      'iris without Species': makeTable(iris.columns.slice(0, 4)),
      wine,
      concrete,
    };
    for (const [id, table] of Object.entries(tables)) {
      for (const method of ['cart', 'rf', 'pmm']) rows.push(await compare(id, table, method));
    }
    return rows;
  },
};
