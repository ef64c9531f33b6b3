import { argsort } from '../arrays.ts';

/** A predictor, sorted once so that any number of trees can share the work. */
export interface Feature {
  values: Float64Array;
  /** The rows in rising order of value. */
  order: Int32Array;
  /** True when the values are category codes with no order of their own. */
  nominal: boolean;
}

export function makeFeature(values: Float64Array, nominal: boolean): Feature {
  return { values, nominal, order: argsort(values) };
}

export interface TrainingData {
  features: Feature[];
  /** Numbers, or class codes. Read only where the weight is positive. */
  target: Float64Array;
  /** 0 for regression. Two classes need no more than that: on 0 and 1, variance is Gini impurity. */
  classes: number;
  /** How many times each row is in the training sample; 0 leaves it out. */
  weights: Int32Array;
}

export interface TreeSettings {
  /** The least weight in a leaf. */
  minLeaf: number;
  /** A node lighter than this is not split. */
  minSplit: number;
  /** A split must remove this share of the root's impurity. */
  minGain: number;
  /** How many randomly chosen features compete at each node. */
  featuresPerSplit: number;
}
