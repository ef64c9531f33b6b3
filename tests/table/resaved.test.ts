// Real tables, saved again as other programs and people would save them.
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { example, exampleText, read } from '../support/tables.ts';

const isNumber = (cell) => /^-?[\d.]+$/.test(cell);

/** What matters to a method: types and values, with categories in any letter case. */
const essence = ({ table }) =>
  table.columns.map(({ name, type, values, levels, decimals }) => [
    name.toLowerCase(),
    type,
    values.join(),
    levels.join().toLowerCase(),
    decimals,
  ]);

describe.each(['penguins', 'airquality', 'credit'])('%s', (id) => {
  const rows = Papa.parse(exampleText(id).trim()).data;
  const save = (change = (cell) => cell, settings = {}) =>
    Papa.unparse(
      rows.map((row, i) => row.map((cell) => change(cell, i))),
      settings,
    );
  const commas = (cell) => (isNumber(cell) ? cell.replace('.', ',') : cell);
  const clean = essence(example(id));

  test.each([
    ['with a byte-order mark', () => `\uFEFF${save()}`],
    [
      'in UTF-16 with tabs',
      () => Buffer.from(`\uFEFF${save(undefined, { delimiter: '\t' })}`, 'utf16le'),
    ],
    ['in big-endian UTF-16', () => Buffer.from(`\uFEFF${save()}`, 'utf16le').swap16()],
    ['in Windows-1252 below a title', () => Buffer.from(`Données\r\n\r\n${save()}`, 'latin1')],
    ['with bars and CR', () => save(undefined, { delimiter: '|', newline: '\r' })],
    ['with semicolons and decimal commas', () => save(commas, { delimiter: ';' })],
    ['with quoted decimal commas', () => save(commas)],
    [
      'with thousands commas',
      () => save((cell) => (isNumber(cell) ? Number(cell).toLocaleString('en-US') : cell)),
    ],
    ['in capitals', () => save((cell) => cell.toUpperCase())],
    [
      'in mixed case with stray spaces',
      () => save((cell, i) => [cell, cell.toUpperCase(), ` ${cell.toLowerCase()} `][i % 3]),
    ],
    [
      'with assorted gap tokens',
      () => save((cell, i) => cell || ['NA', 'n/a', '?', '#N/A', 'NULL', '.'][i % 6]),
    ],
  ])('%s gives the clean result', (_, content) => expect(essence(read(content()))).toEqual(clean));

  test('with German thousands it gives the clean result, or asks', () => {
    const dataset = read(
      save((cell) => (isNumber(cell) ? Number(cell).toLocaleString('de-DE') : cell), {
        delimiter: ';',
      }),
    );
    const asked = dataset.questions.map(({ column }) => column.toLowerCase());
    const unasked = (columns) => columns.filter(([name]) => !asked.includes(name));
    expect(unasked(essence(dataset))).toEqual(unasked(clean));
  });
});
