import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, lacuna, scratchFolder } from '../support/cli.ts';

const AIR = 'public/datasets/airquality.csv';
const numbers = ({ methods }) => methods.map((method) => ({ ...method, seconds: 0 }));

test('run repeats an experiment from its file, and from its link with the data beside it', () => {
  const folder = scratchFolder();
  const saved = join(folder, 'air.lacuna');
  const settings = [
    '--mask',
    'ampute:0.3,patterns=011111/110111',
    '--bounds',
    'Ozone=10:90',
    '--type',
    'Month=ordinal',
    '--intervals',
    'none',
    '--draws',
    '2',
  ];
  const first = json(['compare', AIR, '--methods', 'mice-norm', ...settings, '--save', saved]);
  expect(numbers(json(['run', saved, '--out', folder]))).toEqual(numbers(first));
  expect(readdirSync(join(folder, 'mice-norm'))).toEqual(['imputed-1.csv', 'imputed-2.csv']);
  expect(readFileSync(join(folder, 'scores.csv'), 'utf8')).toContain(
    `mice-norm,${first.methods[0].iScore},`,
  );

  const link = `https://example.org/${first.link}`;
  expect(lacuna(['run', link]).stderr).toContain('Give "airquality.csv" with --data');
  expect(lacuna(['run', link, '--data', 'public/datasets/iris.csv']).stderr).toContain(
    'its contents differ',
  );
  expect(numbers(json(['run', link, '--data', AIR]))).toEqual(numbers(first));
});

test("run scores the other tools' tables that an experiment file carries", () => {
  const { methods } = json(['run', 'tests/fixtures/experiment-v1.lacuna']);
  expect(methods.map(({ id, iScore }) => [id, Number.isFinite(iScore)])).toEqual([
    ['mice-pmm', true],
    ['mean', true],
    ['other.csv', true],
  ]);
});

test('impute writes a workbook that inspect reads', () => {
  const folder = scratchFolder();
  lacuna([
    'impute',
    AIR,
    '--method',
    'sample',
    '--draws',
    '2',
    '--format',
    'xlsx',
    '--out',
    folder,
  ]);
  const { rows, columns } = json(['inspect', join(folder, 'imputed.xlsx'), '--sheet', 'imputed-2']);
  expect([rows, columns.map(({ missing }) => missing)]).toEqual([153, [0, 0, 0, 0, 0, 0]]);
});
