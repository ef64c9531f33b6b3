// Which methods race.
import { LacunaError } from '../../common/errors.ts';
import { looksLikeSeries, timelineOf } from '../../table/series/timeline.ts';
import { hasLevels, type Table } from '../../table/table.ts';
import type { Method } from '../method.ts';
import { findMethod } from '../registry.ts';

/** MIDAStouch's cost grows with the square of the rows, and it is the full table that the winner must fill. */
const MOST_ROWS_FOR_SLOW = 5000;

function usualField(table: Table): string[] {
  if (looksLikeSeries(table))
    return [
      'interpolate',
      'locf',
      ...(timelineOf(table).clock ? ['blend', 'midm', 'm-rnn', 'spirit'] : ['p-vae', 'm-rnn']),
    ];
  // The quick ones first, so that a short budget still hears most of them.
  return [
    ...['blend', 'sample', 'mice-cart', 'mice-pmm', 'mice-norm', 'em-bootstrap', 'mice-rf'],
    ...(table.columns.some(hasLevels) ? ['mice'] : []),
    ...(table.rowCount <= MOST_ROWS_FOR_SLOW ? ['mice-midastouch', 'lcwm'] : []),
  ];
}

/** The default comes first. */
export function fieldFor(table: Table, named: string): Method[] {
  const ids = named
    .split(',')
    .map((id) => id.trim())
    .filter(Boolean);
  if (ids.includes('auto')) throw new LacunaError('auto cannot race itself.');
  return [...new Set(ids.length > 0 ? ids : usualField(table))].map(findMethod);
}

/** In a table, a baseline or a single best guess is only a yardstick. Between times, a plain line can be the right answer. */
export function isEligible({ family, draws, data }: Method): boolean {
  return data === 'series' || (draws && family !== 'baseline');
}
