// Random chains of ops with awkward shapes, to set a plan's values and gradients beside eager ones.
import { eagerly, readStep, withPlans } from '../../src/kernels/compiled.ts';
import { ACTIVATIONS, dense } from '../../src/kernels/ops/dense.ts';
import { normalise } from '../../src/kernels/ops/layer-norm.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Recorder } from '../../src/kernels/trace/recorder.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { withParameters } from '../../src/nn/parameters.ts';
import { dropout, gumbels, normals, stopGradient } from '../../src/nn/tensors.ts';

const LENGTHS = [1, 2, 3, 4, 5, 8, 13, 37];
const positive = (x) => tf.add(tf.square(x), 0.5);

/** Each takes the chain's latest value, and a kit with its random choices, its weights and its earlier values. */
const LINKS = [
  ...[tf.neg, tf.sigmoid, tf.tanh, tf.softplus, tf.erf, tf.sin, tf.cos, tf.square].map(
    (op) => (x) => op(x),
  ),
  // Shifted, so that a zero from an earlier op does not sit on the corner.
  ...[tf.abs, tf.relu, (x) => tf.leakyRelu(x, 0.1), (x) => tf.clipByValue(x, -0.7, 0.9)].map(
    (op) => (x) => op(tf.add(x, 0.123)),
  ),
  (x) => tf.exp(tf.tanh(x)),
  (x) => tf.log(positive(x)),
  (x) => tf.sqrt(positive(x)),
  ...[tf.add, tf.sub, tf.mul, (a, b) => tf.div(a, positive(b))].map(
    (op) =>
      (x, { weights, random }) =>
        op(
          x,
          weights(
            x.shape.slice(random.below(x.rank)).map((length) => random.pick([1, length, length])),
          ),
        ),
  ),
  (x, { earlier, random }) =>
    tf.mul(
      x,
      tf.tanh(random.pick(earlier.filter(({ shape }) => String(shape) === String(x.shape)))),
    ),
  (x, { axis }) => tf.sub(x, tf.mean(tf.sigmoid(x), axis, true)),
  (x, { axis }) => tf.sub(x, stopGradient(tf.max(x, axis, true))),
  (x, { axis }) => tf.mul(tf.sum(x, axis, true), 0.3),
  (x, { axis }) => tf.reverse(x, axis),
  // The stock gradients of these two fail on other axes, and on a broadcast.
  (x, { weights }) => tf.maximum(x, weights(x.shape)),
  (x, { random }) => tf.mul(tf.cumsum(x, 2, random.uniform() < 0.5), 0.3),
  (x, { random }) => tf.transpose(x, random.shuffled(range(x.rank))),
  (x, { random }) => tf.reshape(x, random.shuffled(x.shape)),
  (x, { random }) =>
    tf.slice(
      x,
      x.shape.map((length) => random.below(length) >> 1),
    ),
  (x, { axis, weights }) => tf.concat([tf.tanh(x), weights(x.shape.with(axis, 3)), x], axis),
  (x, { axis }) =>
    x.shape[axis] > 1 ? tf.concat(tf.split(x, [1, x.shape[axis] - 1], axis).toReversed(), axis) : x,
  (x, { axis }) =>
    tf.tile(
      x,
      x.shape.map((_, k) => (k === axis ? 2 : 1)),
    ),
  (x, { weights, random }) =>
    tf.mul(tf.matMul(x, weights([x.shape[0], x.shape[2], random.pick(LENGTHS)])), 0.3),
  ...ACTIVATIONS.map((activation) => (x, { weights, random }) => {
    const units = random.pick(LENGTHS);
    return dense(
      tf.mul(x, 0.3),
      { weights: weights([x.shape[2], units]), bias: weights([units]) },
      activation,
    );
  }),
  (x, { weights }) => (x.shape[2] > 3 ? normalise(tf.add(x, weights(x.shape))) : x),
  (x, { random }) =>
    tf.add(dropout(x, 0.8, random), tf.add(normals(x.shape, random), gumbels(x.shape, random))),
];

function lossOf(seed, weights) {
  const random = new Random('graph', seed);
  // Some are long enough for strips on the processor and slabs on the graphics card.
  const earlier = [
    weights([random.pick([1, 2, 7]), random.pick([...LENGTHS, 600]), random.pick(LENGTHS)]),
  ];
  for (let k = 0; k < 10 && earlier[k].size < 200_000; k++)
    earlier.push(
      random.pick(LINKS)(earlier[k], { random, weights, earlier, axis: random.below(3) }),
    );
  const last = earlier.at(-1);
  return tf.div(tf.sum(tf.mul(last, weights(last.shape))), Math.sqrt(last.size));
}

/** A chain's loss and gradients: eagerly, or from the replay of its plan. */
export function resultsOf(seed, isEager) {
  return withParameters(new Random(seed), async (parameters) => {
    const { variables } = parameters;
    // A first trace, which is never run, finds the weights' shapes.
    const shapes = [];
    new Recorder().record(() => [lossOf(seed, (shape) => (shapes.push(shape), tf.ones(shape)))]);
    for (const shape of shapes) parameters.normal(shape, 1);
    const step = () => {
      let used = 0;
      const { value, gradients } = tf.valueAndGradients(
        () => lossOf(seed, () => variables[used++]),
        variables,
      );
      return [value, ...gradients.map((gradient, k) => gradient ?? tf.zerosLike(variables[k]))];
    };
    return isEager
      ? eagerly(() => readStep(step))
      : withPlans(() => readStep(step).then(() => readStep(step)));
  });
}
