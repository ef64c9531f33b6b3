import { expect } from 'vitest';
import { resolveOptions } from '../../src/common/options.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Random } from '../../src/math/random.ts';
import { findMethod } from '../../src/models/registry.ts';
import { withParameters } from '../../src/nn/parameters.ts';

export const optionsOf = (id, change = {}) => resolveOptions(id, findMethod(id).options, change);

/** Lends fresh parameters to a synchronous check, and frees every tensor afterwards. */
export const withModel = (check, seed = 1) =>
  withParameters(new Random(seed), async (parameters) => {
    let result;
    tf.tidy(() => void (result = check(parameters)));
    return result;
  });

export const flat = (tensor) => [...tensor.dataSync()];
export const number = (tensor) => tensor.dataSync()[0];
export const close = (values, digits = 4) =>
  [...values].map((value) => expect.closeTo(value, digits));
export const length = (values) => Math.hypot(...values);

/** The gradient of a loss in each variable, flat. One that the loss ignores gets zeros. */
export function gradients(loss, variables) {
  const { grads } = tf.variableGrads(loss, variables);
  return variables.map((variable) => flat(grads[variable.name] ?? tf.zerosLike(variable)));
}

/** The derivative of `loss` as the variables move along `direction`, by central differences. */
export function slopeAlong(loss, variables, direction, step = 1e-2) {
  const start = variables.map(flat);
  const at = (amount) => {
    variables.forEach((variable, v) =>
      variable.assign(
        tf.tensor(
          start[v].map((value, k) => value + amount * direction[v][k]),
          variable.shape,
        ),
      ),
    );
    return number(loss());
  };
  const slope = (at(step) - at(-step)) / (2 * step);
  at(0);
  return slope;
}
