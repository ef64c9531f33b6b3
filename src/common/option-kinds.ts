// Short ways to declare an option.
import type { OptionSpec } from './options.ts';

type Kind<Name> = OptionSpec & { kind: Name };
type Limits = [min: number, max: number];

export function whole(
  label: string,
  value: number,
  [min, max]: Limits,
  help: string,
): Kind<'integer'> {
  return { kind: 'integer', label, help, default: value, min, max };
}

export function real(
  label: string,
  value: number,
  [min, max]: Limits,
  help: string,
): Kind<'number'> {
  return { kind: 'number', label, help, default: value, min, max };
}

export function toggle(label: string, value: boolean, help: string): Kind<'switch'> {
  return { kind: 'switch', label, help, default: value };
}

export function text(label: string, help: string): Kind<'text'> {
  return { kind: 'text', label, help, default: '' };
}

/** The first choice is the default. */
export function oneOf<const Choice extends string>(
  label: string,
  choices: readonly Choice[],
  help: string,
): { kind: 'choice'; label: string; help: string; default: Choice; choices: readonly Choice[] } {
  return { kind: 'choice', label, help, default: choices[0], choices };
}
