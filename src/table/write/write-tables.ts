import { zipSync } from 'fflate';
import { writeCsv, type CsvSettings, type Written } from './csv.ts';
import type { Format } from './formats.ts';
import { writeLongForm, type Completions } from './long-form.ts';

/** One file. `csv` holds the first draw; the other formats hold them all. */
export async function writeTables(
  input: Completions & CsvSettings & { format: Format },
): Promise<Written> {
  switch (input.format) {
    case 'csv':
      return writeCsv({ ...input, fills: input.draws[0] }, input);
    case 'long':
      return writeLongForm(input, input);
    case 'xlsx':
      return (await import('./workbook.ts')).writeXlsx(input);
    case 'zip': {
      const tables = input.draws.map((fills) => writeCsv({ ...input, fills }, input));
      const files = tables.map(({ bytes }, draw) => [`imputed-${draw + 1}.csv`, bytes]);
      return { bytes: zipSync(Object.fromEntries(files)), notices: tables[0].notices };
    }
  }
}
