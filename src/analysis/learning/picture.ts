// What the tasks show of their work, as plain data.
import type { Cluster, Focus } from '../../models/picture.ts';
import type { LossCurve } from '../../nn/train.ts';
import type { Fills, Table } from '../../table/table.ts';

type Pair = [number, number];

export interface ClassPicture {
  classes: string[];
  /** [true class][predicted class], as counts. */
  confusion: number[][];
  /** For each classifier, its accuracy by the share of a row's cells that are missing. */
  byGaps: { name: string; points: Pair[] }[];
}

/** What one classifier has learned. */
export interface ModelPicture {
  clusters?: { frames: Cluster[][]; table: Table; draws: Fills[]; focus: Focus };
  weights?: { name: string; weight: number }[];
  codes?: { at: Pair; name: string }[];
}

export interface AnomalyPicture {
  radii: Pair;
  axes: [string, string];
  /** Each point in the latent plane, at its true distance from the centre, and on two of the columns. */
  points: { kind: 'usual' | 'flagged' | 'made up'; row: number | null; latent: Pair; data: Pair }[];
}

export interface SelectionPicture {
  columns: string[];
  rows: { row: number; chances: number[]; values: number[]; imputed: boolean[] }[];
}

export interface SensingPicture {
  streams: string[];
  measure: string;
  /** From the lowest price up. `bought` is one sequence, [step][stream]. */
  policies: {
    price: number;
    cost: number;
    error: number;
    randomError: number;
    rates: number[];
    bought: number[][];
  }[];
}

export interface SequencePicture {
  /** The real sequences, and then the synthetic ones. Traces are [series][sequence][step]. */
  sides: { traces: number[][][]; plane: Pair[]; autocorrelations: number[] }[];
  names: string[];
  shuffled: number[];
}

export interface PrivacyPicture {
  teachers: number;
  budget: number;
  /** A unanimous vote's chance of being flipped. */
  flipChance: number;
  /** After each round. The data-dependent ε and the votes are private. */
  rounds: {
    epsilon: number;
    privateEpsilon: number;
    privateRealShare: number;
    noisyRealShare: number;
  }[];
}

export interface LearningPicture extends ModelPicture {
  losses?: LossCurve;
  classes?: ClassPicture;
  anomalies?: AnomalyPicture;
  selection?: SelectionPicture;
  sensing?: SensingPicture;
  sequences?: SequencePicture;
  privacy?: PrivacyPicture;
}
