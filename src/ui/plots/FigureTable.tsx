import type { ReactNode } from 'react';
import { counted } from '../../common/words.ts';
import { PLAIN_CSV } from '../../table/dataset.ts';
import { writeRows } from '../../table/write/csv.ts';
import { Headings } from '../controls/Headings.tsx';
import { Modal } from '../controls/Modal.tsx';
import { saveFile } from '../save-file.ts';
import { rowsOfFigure } from './figure-rows.ts';
import type { Figure } from './plotly.ts';

const MOST_ROWS = 500;

export default function FigureTable({
  figure,
  label,
  onClose,
}: {
  figure: Figure;
  label: string;
  onClose: () => void;
}): ReactNode {
  const all = rowsOfFigure(figure);
  const [headings, ...rows] = all;
  const save = (
    <button onClick={() => saveFile('plot.csv', writeRows(all, PLAIN_CSV).bytes)}>
      Save as CSV
    </button>
  );
  return (
    <Modal title={label} onClose={onClose} cancel="Close" action={save}>
      <div tabIndex={0} role="group" aria-label="Its numbers">
        <table className="figures">
          <Headings names={headings} />
          <tbody>
            {rows.slice(0, MOST_ROWS).map(([name, ...cells], k) => (
              <tr key={k}>
                <th scope="row">{name}</th>
                {cells.map((cell, j) => (
                  <td key={j}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > MOST_ROWS && (
        <p className="hint">
          These are the first {MOST_ROWS} of {counted(rows.length, 'row')}. The CSV has them all.
        </p>
      )}
    </Modal>
  );
}
