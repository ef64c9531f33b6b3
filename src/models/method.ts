import type { EngineUsed } from '../common/engine.ts';
import {
  resolveOptions,
  type OptionSpecs,
  type OptionValues,
  type ValuesOf,
} from '../common/options.ts';
import type { Table } from '../table/table.ts';
import type { Imputer } from './imputer.ts';
import type { Questioner } from './questions.ts';

export const FAMILIES = {
  automatic: 'Automatic',
  baseline: 'Baselines',
  chained: 'Chained equations',
  joint: 'Joint normal models',
  mixture: 'Mixtures',
  prediction: 'Best-guess predictions',
  autoencoder: 'Autoencoders',
  adversarial: 'Adversarial networks',
  neural: 'Score and attention networks',
  language: 'Language models',
  series: 'Time series',
} as const;
export type Family = keyof typeof FAMILIES;

export const PRESETS = ['quick', 'paper'] as const;
export type Preset = (typeof PRESETS)[number];

/** A method's registry entry. It stays light: the code arrives through `load`. */
export interface Method<Specs extends OptionSpecs = OptionSpecs> {
  /** Public and permanent: it appears in links, flags and JSON output. */
  id: string;
  family: Family;
  /** One sentence for a newcomer. */
  summary: string;
  /** The source to cite; null for folklore and for our own designs. */
  paper: string | null;
  data: 'table' | 'series';
  /** For a method with forms for both kinds of data: whether the one for plain tables is to run. */
  takesAsTable?: (table: Table, options: OptionValues) => boolean;
  /** Whether its draws differ, as multiple imputation needs. */
  draws: boolean;
  /** Whether each draw is its own work, so that several workers can share them out. */
  splitsDraws?: boolean;
  /** Whether a finished fit can fill new rows without learning from them. */
  fillsNewRows?: boolean;
  /** Whether it runs a Markov chain, and so has traces in its picture. */
  hasChains?: boolean;
  /** Whether it runs on WASM or WebGPU, and so follows the choice of engine. */
  usesEngine?: boolean;
  /** Whether its picture needs no focus, so that the one from its run serves for any pair of columns. */
  keepsPicture?: boolean;
  /** The defaults are the quick preset. */
  options: Specs;
  /** Where the paper's settings differ from the quick ones. */
  paperPreset?: Partial<ValuesOf<Specs>>;
  /** Why the method cannot take this table, or null if it can. */
  objection?: (table: Table) => string | null;
  load: () => Promise<Imputer<ValuesOf<Specs>>>;
  /** For a method that can consult a language model. */
  loadQuestioner?: () => Promise<Questioner<ValuesOf<Specs>>>;
}

/** Checks an entry's options against its imputer, then forgets their type for the registry. */
export function defineMethod<const Specs extends OptionSpecs>(method: Method<Specs>): Method {
  return method as unknown as Method;
}

/** A method as an experiment asks for it. */
export interface MethodChoice {
  id: string;
  preset: Preset;
  options: OptionValues;
  /** What `auto` chose when this was first run. It stands in for another measurement. */
  engine?: EngineUsed['name'];
}

export function optionsFor(method: Method, { preset, options }: MethodChoice): OptionValues {
  const base = preset === 'paper' ? (method.paperPreset as OptionValues) : {};
  return resolveOptions(method.id, method.options, { ...base, ...options });
}

export function runsAsSeries(
  { data, takesAsTable }: Method,
  table: Table,
  options: OptionValues,
): boolean {
  return takesAsTable ? !takesAsTable(table, options) : data === 'series';
}
