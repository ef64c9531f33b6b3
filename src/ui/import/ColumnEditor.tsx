import { useState, type ReactNode } from 'react';
import { listed } from '../../common/words.ts';
import { formatDate, ISO_DATES, parseDate } from '../../table/dates.ts';
import type { ColumnPreview } from '../../table/read/preview.ts';
import type { ColumnSettings, ReadSettings } from '../../table/read/settings.ts';
import { COLUMN_TYPES, hasLevels, ROLES as COLUMN_ROLES } from '../../table/table.ts';
import { plainOptions, Select } from '../controls/Select.tsx';
import { TextField } from '../controls/TextField.tsx';
import { parseList, settingsOf, withColumn } from './column-settings.ts';
import { LevelOrder } from './LevelOrder.tsx';

const ROLES = [...COLUMN_ROLES, 'pass-through'] as const;
const FIRST_COLUMNS = 60;

interface RowProps {
  column: ColumnPreview;
  own: ColumnSettings;
  onChange: (change: ColumnSettings) => void;
}

function Bounds({ column: { name, type, span }, own, onChange }: RowProps): ReactNode {
  const isDate = type === 'date';
  const show = (value?: number): string =>
    value === undefined ? '' : isDate ? formatDate(value, ISO_DATES) : `${value}`;
  const parse = (text: string): number | undefined => {
    const value = isDate ? parseDate(text, 'ymd') : parseFloat(text);
    return Number.isFinite(value) ? value : undefined;
  };
  return (
    <div className="bounds">
      {(['min', 'max'] as const).map((end, k) => (
        <TextField
          key={end}
          label={`${['Lower', 'Upper'][k]} bound of ${name}`}
          layout="hidden"
          type={isDate ? 'date' : 'number'}
          placeholder={end}
          value={show(own[end])}
          onCommit={(text) => onChange({ [end]: parse(text) })}
        />
      ))}
      <span className="hint">{span.length > 0 && `seen: ${span.join(' to ')}`}</span>
    </div>
  );
}

function Details(props: RowProps): ReactNode {
  const { column, own, onChange } = props;
  if (column.type === 'pass-through')
    return <span className="hint">Kept as it is, and not used.</span>;
  if (!hasLevels(column)) return <Bounds {...props} />;
  if (column.type !== 'ordinal') return <span className="hint">{listed(column.levels, 5)}</span>;
  const levels = own.levels?.length === column.levels.length ? own.levels : column.levels;
  return (
    <LevelOrder
      levels={levels}
      onChange={(order) => onChange({ type: 'ordinal', levels: order })}
    />
  );
}

function ColumnRow(props: RowProps): ReactNode {
  const { column, own, onChange } = props;
  const { name } = column;
  const type = own.type ?? column.type;
  const setRole = (role: (typeof ROLES)[number]): void => {
    if (role === 'pass-through') onChange({ type: role, role: undefined });
    else if (type !== 'pass-through' || role === 'case') onChange({ role });
    // A column that the reader itself passed through needs a type before it can be used.
    else onChange({ role, type: own.type ? undefined : 'categorical' });
  };
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>
        <Select
          label={`Type of ${name}`}
          layout="hidden"
          value={type}
          options={plainOptions(COLUMN_TYPES)}
          onChange={(next) => onChange({ type: next, levels: undefined })}
        />
      </td>
      <td>
        <Select
          label={`Role of ${name}`}
          layout="hidden"
          value={type === 'pass-through' && own.role !== 'case' ? type : (own.role ?? 'predictor')}
          options={plainOptions(ROLES)}
          onChange={setRole}
        />
      </td>
      <td>
        <Details {...props} />
      </td>
      <td>
        <TextField
          label={`Further gaps in ${name}`}
          layout="hidden"
          value={own.gaps?.join(', ') ?? ''}
          onCommit={(text) => onChange({ gaps: parseList(text) })}
        />
      </td>
      <td>{column.gaps.toLocaleString('en-US')}</td>
    </tr>
  );
}

interface Props {
  columns: ColumnPreview[];
  settings: ReadSettings;
  onChange: (settings: ReadSettings) => void;
}

export function ColumnEditor({ columns, settings, onChange }: Props): ReactNode {
  const [shown, setShown] = useState(FIRST_COLUMNS);
  return (
    <div className="column-editor">
      <table>
        <thead>
          <tr>
            {['Column', 'Type', 'Role', 'Bounds on fills, or levels', 'Also a gap', 'Gaps'].map(
              (heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {columns.slice(0, shown).map((column) => (
            <ColumnRow
              key={column.name}
              column={column}
              own={settingsOf(settings, column.name)}
              onChange={(change) => onChange(withColumn(settings, column.name, change))}
            />
          ))}
        </tbody>
      </table>
      {shown < columns.length && (
        <button onClick={() => setShown(shown + FIRST_COLUMNS)}>Show more columns</button>
      )}
    </div>
  );
}
