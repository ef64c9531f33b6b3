import { mean } from '../../src/math/statistics.ts';
import { PRESETS, type Preset } from '../../src/models/method.ts';
import { eraseCells, type Table } from '../../src/table/table.ts';
import { averaged, columnErrors, type Case } from '../shared/errors.ts';
import { imputeWith } from '../shared/experiments.ts';
import { paperRows, paperTable } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

/** The authors' masks list a row and a column, both from 1. */
function authorsCases(name: string, truth: Table): Case[] {
  return [1, 2, 3].map((mask) => {
    const hidden = truth.columns.map(() => new Uint8Array(truth.rowCount));
    for (const [row, column] of paperRows(`hi-vae/${name}-Missing20_${mask}.csv`))
      hidden[Number(column) - 1][Number(row) - 1] = 1;
    return { truth, masked: eraseCells(truth, hidden) };
  });
}

function errors(id: string, cases: Case[], preset?: Preset): Promise<number[]> {
  const options: Record<string, string> = id === 'mean' ? {} : { fills: 'point' };
  return averaged(cases, async (each, seed) =>
    columnErrors(each, (await imputeWith(id, each.masked, { draws: 1, seed, options, preset }))[0]),
  );
}

export const hiVae: Study = {
  id: 'hi-vae',
  about:
    "Errors on the authors' masks. Targets: within 15% of the paper, and under 0.03 on Wine's colour.",
  run: async () => {
    const breast = paperTable('hi-vae/breast-data.csv', { header: false }, (j) =>
      j < 9 ? 'ordinal' : 'categorical',
    );
    const wine = paperTable('hi-vae/wine-data.csv', { header: false }, (j) =>
      j < 11 ? 'positive' : j === 11 ? 'count' : 'categorical',
    );
    const tables = [
      {
        cases: authorsCases('breast', breast),
        figures: [
          { figure: 'Error on Breast', paper: 0.112, limit: 1.15 * 0.112, columns: [0, 10] },
        ],
      },
      {
        cases: authorsCases('wine', wine),
        figures: [
          {
            figure: "Error on Wine's numbers",
            paper: 0.074,
            limit: 1.15 * 0.074,
            columns: [0, 12],
          },
          { figure: "Error on Wine's colour", paper: 0.016, limit: 0.03, columns: [12, 13] },
        ],
      },
    ];
    const claims: Claim[] = [];
    for (const { cases, figures, preset } of PRESETS.flatMap((each) =>
      tables.map((table) => ({ ...table, preset: each })),
    )) {
      const [own, seconds] = await timed(() => errors('hi-vae', cases, preset));
      const plain = await errors('mean', cases);
      for (const { figure, paper, limit, columns } of figures) {
        const ours = mean(own.slice(...columns));
        const baseline = `mean ${short(mean(plain.slice(...columns)))}`;
        claims.push({
          figure,
          paper: String(paper),
          ours,
          baseline,
          preset,
          seconds,
          met: ours < limit,
        });
      }
    }
    return claims;
  },
};
