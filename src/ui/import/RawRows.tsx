import type { ReactNode } from 'react';
import type { Grid } from '../../table/read/grid.ts';

/** The first lines as they were cut into cells, with the header marked. */
export function RawRows({
  head: { rows, lines },
  headerRow,
}: {
  head: Grid;
  headerRow: number;
}): ReactNode {
  const kindOf = (line: number): string | undefined =>
    line === headerRow ? 'header' : line < headerRow ? 'skipped' : undefined;
  return (
    <div className="raw-rows" tabIndex={0} role="region" aria-label="The first lines">
      <table>
        <tbody>
          {rows.map((row, i) => (
            <tr key={lines[i]} className={kindOf(lines[i])}>
              <th scope="row">{lines[i]}</th>
              {row.map((cell, j) => (
                <td key={j}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
