// What a method shows of its own work, as plain data in the columns' own units.
import type { LossCurve } from '../nn/train.ts';
import type { DenoisingPicture } from './adversarial/ddgani/picture.ts';
import type { GamePicture } from './adversarial/gain/picture.ts';
import type { LatentPicture } from './autoencoder/hi-vae/picture.ts';
import type { OverimputationReport } from './autoencoder/midas/overimputation.ts';
import type { PosteriorPicture } from './autoencoder/mixture-vae/picture.ts';
import type { QuantileCell } from './autoencoder/u-vae/picture.ts';
import type { ForestPicture } from './language/llm-forest/picture.ts';
import type { GraphPicture } from './neural/gedi/picture.ts';
import type { ParticlePicture } from './neural/newimp/picture.ts';
import type { Dependencies } from './neural/sni/dependencies.ts';
import type { SettlingPicture } from './series/excerpt.ts';
import type { SolverPicture } from './series/faststi/picture.ts';
import type { StreamPicture } from './series/m-rnn/picture.ts';
import type { FanPicture } from './series/partial/picture.ts';
import type { TransportPicture } from './series/spirit/picture.ts';
import type { Forecasts } from './series/srdi/forecasts.ts';
import type { ScalePicture } from './series/tg-msfm/picture.ts';

/** The two columns, by name, that a picture is drawn on. */
export type Focus = [x: string, y: string];

/** One monitored quantity, step by step in each chain. */
export interface Trace {
  name: string;
  chains: number[][];
}

export interface Repair {
  column: string;
  message: string;
  /** In how many of the column's fits it was made, and where first. Both count from 1. */
  count: number;
  draw: number;
  sweep: number;
}

/** MIDAStouch's last step for the y column, on a sample of rows. */
export interface DonorPool {
  kappa: number;
  donors: { row: number; x: number; y: number; weight: number }[];
  /** `distances` are to each of `donors`. */
  recipients: { row: number; x: number; y: number; distances: number[] }[];
}

/** A mixture component, as its marginal on the two columns. */
export interface Cluster {
  /** Its class, where there are any. */
  label: string | null;
  weight: number;
  mean: number[];
  covariance: number[][];
}

/** Where some rows stood at the start and after each step, as [step][row][column]. */
export interface Paths {
  rows: number[];
  positions: Float32Array;
}

/** Rows that a model made up, column by column. */
export type GeneratedRows = { name: string; values: number[] }[];

export interface Picture {
  traces?: Trace[];
  repairs?: Repair[];
  /** Whether the chains of `traces` started far apart. */
  dispersed?: boolean;
  /** Null if the y column has no donors to show. */
  donors?: DonorPool | null;
  /** The clusters at each of some sweeps. */
  clusters?: Cluster[][];
  /** The cross-validated error of each rank, from 0. */
  rankErrors?: number[];
  /** How far the fills moved in each round. */
  changes?: { numbers: number; categories: number }[];
  losses?: LossCurve;
  /** One for each draw. */
  paths?: Paths[];
  game?: GamePicture;
  overimputation?: OverimputationReport;
  generated?: GeneratedRows;
  latent?: LatentPicture;
  quantiles?: QuantileCell[];
  posteriors?: PosteriorPicture;
  particles?: ParticlePicture;
  denoising?: DenoisingPicture;
  graph?: GraphPicture;
  dependencies?: Dependencies;
  forest?: ForestPicture;
  settling?: SettlingPicture;
  /** MIDM's Σ along time, for the series in `settling`. */
  noiseCovariance?: number[][];
  solvers?: SolverPicture;
  forecasts?: Forecasts;
  transport?: TransportPicture;
  scales?: ScalePicture;
  streams?: StreamPicture;
  fan?: FanPicture;
}
