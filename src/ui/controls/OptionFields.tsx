import { useId, useState, type ReactNode } from 'react';
import {
  describeAllowed,
  isAllowed,
  type OptionSpec,
  type OptionSpecs,
  type OptionValue,
  type OptionValues,
} from '../../common/options.ts';
import { Checkbox } from './Checkbox.tsx';
import { FileField } from './FileField.tsx';
import { plainOptions, Select } from './Select.tsx';
import { TextField } from './TextField.tsx';

interface FieldProps {
  spec: OptionSpec;
  value: OptionValue;
  onChange: (value: OptionValue) => void;
}

/** Passes on only allowed values. While the text is not one, it says what would be. */
function NumberField({ spec, value, onChange }: FieldProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<string | null>(null);
  const accepts = (text: string): boolean => text.trim() !== '' && isAllowed(spec, Number(text));
  const invalid = typed !== null && !accepts(typed);
  return (
    <div className="field row-label">
      <label htmlFor={id}>{spec.label}</label>
      <input
        id={id}
        type="number"
        step={spec.kind === 'integer' ? 1 : 'any'}
        value={typed ?? String(value)}
        aria-invalid={invalid}
        onBlur={() => setTyped(null)}
        onChange={({ target }) => {
          setTyped(target.value);
          if (accepts(target.value)) onChange(Number(target.value));
        }}
      />
      {invalid && <p className="problem">Must be {describeAllowed(spec)}.</p>}
    </div>
  );
}

export function OptionField({ spec, value, onChange }: FieldProps): ReactNode {
  if (spec.kind === 'switch') {
    return (
      <Checkbox checked={value === true} onChange={onChange}>
        {spec.label}
      </Checkbox>
    );
  }
  if (spec.kind === 'choice') {
    return (
      <Select
        label={spec.label}
        value={String(value)}
        options={plainOptions(spec.choices)}
        onChange={onChange}
      />
    );
  }
  if (spec.kind === 'text' && spec.fromFile)
    return <FileField label={spec.label} text={String(value)} onChange={onChange} />;
  if (spec.kind === 'text')
    return <TextField label={spec.label} value={String(value)} onCommit={onChange} />;
  return <NumberField spec={spec} value={value} onChange={onChange} />;
}

interface Props {
  specs: OptionSpecs;
  values: OptionValues;
  onChange: (change: OptionValues) => void;
}

/** The form for any set of options, each with its sentence of help. */
export function OptionFields({ specs, values, onChange }: Props): ReactNode {
  return Object.entries(specs).map(([name, spec]) => (
    <div key={name} className="option">
      <OptionField
        spec={spec}
        value={values[name] ?? spec.default}
        onChange={(value) => onChange({ [name]: value })}
      />
      <p className="hint">{spec.help}</p>
    </div>
  ));
}
