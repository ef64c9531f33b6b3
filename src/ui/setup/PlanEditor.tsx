import type { ReactNode } from 'react';
import { messageOf } from '../../common/errors.ts';
import {
  formatPlan,
  modelsFor,
  parsePlan,
  type ColumnPlan,
  type Plan,
} from '../../models/chained/mice/plan.ts';
import { gapCount, isModelled } from '../../table/table.ts';
import { Checkbox } from '../controls/Checkbox.tsx';
import { Fold } from '../controls/Fold.tsx';
import { plainOptions, Select } from '../controls/Select.tsx';
import { useStudio } from '../state/store.ts';

/** Writes the plan of `mice`: a model and predictors for each column that has gaps. */
export function PlanEditor({
  text,
  onChange,
}: {
  text: string;
  onChange: (text: string) => void;
}): ReactNode {
  const table = useStudio(({ preview, dataset }) =>
    preview && 'masked' in preview ? preview.masked.table : dataset?.table,
  );
  const columns = table?.columns.filter(isModelled) ?? [];
  let plan: Plan;
  try {
    plan = parsePlan(text, columns);
  } catch (error) {
    return <p className="problem">{messageOf(error)}</p>;
  }
  return columns
    .filter((column) => gapCount(column) > 0)
    .map((column) => {
      const own = plan.get(column.name) ?? { model: null, predictors: null };
      const models = modelsFor(column);
      const others = columns.filter((other) => other !== column).map(({ name }) => name);
      const used = own.predictors ?? others;
      const change = (part: Partial<ColumnPlan>): void =>
        onChange(formatPlan(new Map(plan).set(column.name, { ...own, ...part })));
      const toggle = (name: string): void => {
        const next = others.filter((other) => used.includes(other) !== (other === name));
        change({ predictors: next.length === others.length ? null : next });
      };
      return (
        <Fold key={column.name} title={`${column.name}: ${own.model ?? models[0]}`}>
          <Select
            label="Model"
            value={own.model ?? models[0]}
            options={plainOptions(models)}
            onChange={(model) => change({ model: model === models[0] ? null : model })}
          />
          <div role="group" aria-label={`Predictors of ${column.name}`}>
            <p className="hint">Predicted from</p>
            {others.map((name) => (
              <Checkbox key={name} checked={used.includes(name)} onChange={() => toggle(name)}>
                {name}
              </Checkbox>
            ))}
          </div>
        </Fold>
      );
    });
}
