import { useId, type ReactNode } from 'react';

interface Props {
  label: string;
  value: number;
  min?: number;
  max: number;
  step?: number;
  /** The value in words. */
  text: string;
  onChange: (value: number) => void;
}

export function Slider({ label, text, onChange, ...range }: Props): ReactNode {
  const id = useId();
  return (
    <div className="field slider">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="range"
        {...range}
        aria-valuetext={text}
        onChange={({ target }) => onChange(Number(target.value))}
      />
      <span>{text}</span>
    </div>
  );
}
