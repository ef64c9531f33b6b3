// What a method shows of its own work, as plain data in the columns' own units.
import type { LossPoint } from '../nn/train.ts';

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

export interface Picture {
  traces?: Trace[];
  repairs?: Repair[];
  donors?: DonorPool;
  /** The clusters at each of some sweeps. */
  clusters?: Cluster[][];
  /** The cross-validated error of each rank, from 0. */
  rankErrors?: number[];
  /** How far the fills moved in each round. */
  changes?: { numbers: number; categories: number }[];
  losses?: LossPoint[];
  /** One for each draw. */
  paths?: Paths[];
}
