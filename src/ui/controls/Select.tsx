import { useId, type ReactNode } from 'react';

interface Props<Value> {
  label: string;
  value: Value;
  options: readonly { value: Value; label: string; disabled?: boolean }[];
  onChange: (value: Value) => void;
  /** Where the label stands. A hidden one is still read aloud. */
  layout?: 'row' | 'inline' | 'stacked' | 'hidden';
}

export function Select<Value extends string | number>(props: Props<Value>): ReactNode {
  const { label, value, options, onChange, layout = 'row' } = props;
  const id = useId();
  return (
    <div className={`field ${layout}-label`}>
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={value}
        onChange={({ target }) => onChange(options[target.selectedIndex].value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

/** Options whose labels are their values. */
export function plainOptions<Value extends string>(
  values: readonly Value[],
): { value: Value; label: string }[] {
  return values.map((value) => ({ value, label: value }));
}
