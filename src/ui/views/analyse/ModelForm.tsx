import type { ReactNode } from 'react';
import { parseFormula, spelled } from '../../../analysis/pooling/formula.ts';
import { gapCount, hasLevels, isModelled, type Table } from '../../../table/table.ts';
import { plainOptions, Select } from '../../controls/Select.tsx';
import { TextField } from '../../controls/TextField.tsx';

function formulaOf(response: string, predictors: string[]): string {
  return `${spelled(response)} ~ ${predictors.map(spelled).join(' + ') || '1'}`;
}

/** The mean of the label, or else of the number with the most gaps: the simplest thing that gaps can bias. */
export function usualFormula({ columns }: Table): string {
  const usable = columns.filter(isModelled).sort((a, b) => gapCount(b) - gapCount(a));
  const response =
    usable.find(({ role }) => role === 'label') ??
    usable.find((column) => !hasLevels(column)) ??
    usable[0];
  return formulaOf(response?.name ?? '', []);
}

/** The columns in a formula, or none while it cannot be read. */
export function columnsIn(
  formula: string,
  names: string[],
): { response: string; predictors: string[] } {
  try {
    const { response, terms } = parseFormula(formula, names);
    return { response: response.column, predictors: terms.flat().map(({ column }) => column) };
  } catch {
    return { response: names[0], predictors: [] };
  }
}

interface Props {
  table: Table;
  formula: string;
  onChange: (formula: string) => void;
}

/** Picking columns writes the formula, and typing one shows in the picks. */
export function ModelForm({ table, formula, onChange }: Props): ReactNode {
  const names = table.columns.filter(isModelled).map(({ name }) => name);
  const { response, predictors } = columnsIn(formula, names);
  const write = (outcome: string, isChosen: (name: string) => boolean): void =>
    onChange(
      formulaOf(
        outcome,
        names.filter((name) => name !== outcome && isChosen(name)),
      ),
    );
  return (
    <section className="card stack" aria-label="Model">
      <div className="cluster">
        <Select
          label="Explain"
          layout="inline"
          value={response}
          options={plainOptions(names)}
          onChange={(next) => write(next, (name) => predictors.includes(name))}
        />
        <span className="lead">by</span>
        {names
          .filter((name) => name !== response)
          .map((name) => (
            <button
              key={name}
              className="chip choice"
              aria-pressed={predictors.includes(name)}
              onClick={() =>
                write(response, (other) => predictors.includes(other) !== (other === name))
              }
            >
              {name}
            </button>
          ))}
      </div>
      <TextField label="Formula" layout="stacked" value={formula} onCommit={onChange} />
      <p className="hint">
        With no predictor you get a mean or proportions. An outcome with two categories gets a
        logistic regression. A formula may also use a * b, log(x) and factor(x).
      </p>
    </section>
  );
}
