import { beforeAll, expect, test, vi } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import { eagerly, readStep, runStep, withPlans } from '../../src/kernels/compiled.ts';
import { normalNoise, uniformNoise } from '../../src/kernels/ops/noise.ts';
import { fuse } from '../../src/kernels/plan/fuse.ts';
import { lower } from '../../src/kernels/plan/lower.ts';
import { metered } from '../../src/kernels/plan/meter.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Recorder } from '../../src/kernels/trace/recorder.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { correlationOf, mean, variance } from '../../src/math/statistics.ts';
import { Adam } from '../../src/nn/adam.ts';
import { worstError } from '../../src/nn/diagnostics/check.ts';
import { withEngine } from '../../src/nn/engine.ts';
import { attentionBlock, denseLayer } from '../../src/nn/layers.ts';
import { withParameters } from '../../src/nn/parameters.ts';
import { dropout, normals, tensorOf } from '../../src/nn/tensors.ts';
import { resultsOf } from '../support/random-graphs.ts';

beforeAll(activateWasm);

test('random chains of ops have the values and gradients of eager execution', async () => {
  const wrong = [];
  for (const seed of range(300)) {
    const error = worstError(await resultsOf(seed, false), await resultsOf(seed, true));
    if (!(error < 1e-3)) wrong.push([seed, error]);
  }
  expect(wrong).toEqual([]);
});

const planned = (work) =>
  withParameters(new Random(1), (parameters) => withPlans(() => work(parameters)));
const numbers = async (step) => [...(await readStep(() => [step()]))[0]];

test('numbers and batches are slots of one plan, and another shape, path or setting gets its own', () =>
  planned(async () => {
    const sum = (values, factor, { isNegated = false, most = 100 } = {}) =>
      numbers(() => {
        const total = tf.sum(tf.clipByValue(tf.mul(tf.tensor(values), factor), 0, most));
        return isNegated ? tf.neg(total) : tf.abs(total);
      });
    const compilationsOf = async (run, expected) =>
      (await metered(async () => expect(await run()).toEqual([expected]))).compilations;
    expect([
      await compilationsOf(() => sum([1, 2], 1), 3),
      await compilationsOf(() => sum([3, 4], 2), 14),
      await compilationsOf(() => sum([3, 4, 5], 2), 24),
      await compilationsOf(() => sum([3, 4], 2, { isNegated: true }), -14),
      await compilationsOf(() => sum([3, 4], 2, { most: 7 }), 13),
      await compilationsOf(() => sum([5, 6], 3), 33),
    ]).toEqual([1, 0, 1, 1, 1, 0]);
  }));

test('a plan serves other weights of its shape, and tells one tensor used twice from two', () =>
  planned(async (parameters) => {
    const [two, three, five] = [2, 3, 5].map((value) => parameters.normal([1], 0, value));
    const product = (a, b) => numbers(() => tf.mul(a, b));
    expect([
      await product(two, three),
      await product(five, two),
      await product(five, five),
      await product(two, three),
    ]).toEqual([[6], [10], [25], [6]]);
  }));

test('it stays right after more shapes than it keeps plans for', () =>
  planned(async (parameters) => {
    const total = parameters.normal([], 0);
    for (const length of [...range(450), 3])
      runStep(() => total.assign(tf.add(total, tf.sum(tf.ones([length + 1])))));
    expect(total.arraySync()).toBe((450 * 451) / 2 + 4);
  }));

test('plans and eager code see each other’s changes, and no copy changes with its original', () =>
  planned(async (parameters) => {
    const [x, y] = [1, 10].map((value) => parameters.normal([1, 1], 0, value));
    const swapAndCount = () => runStep(() => tf.assignAll([x, y], [y, tf.add(x, 1)]));
    const eager = () => tf.tidy(() => [x, y].map((each) => tf.matMul([[1]], each).dataSync()[0]));
    const copy = tf.clone(x);
    swapAndCount();
    expect(eager()).toEqual([10, 2]);
    swapAndCount();
    tf.tidy(() => y.assign(tf.mul(y, 2)));
    swapAndCount();
    expect([...eager(), copy.dataSync()[0]]).toEqual([22, 3, 1]);
    copy.dispose();
  }));

test('a replayed step makes no tensor, compiles nothing and takes no memory of the engine', () =>
  planned(async (parameters) => {
    const block = attentionBlock(parameters, { size: 4, heads: 2, hidden: 8 });
    const optimiser = new Adam(parameters.variables, { clipNorm: 1 });
    const random = new Random(2);
    const step = () =>
      runStep(() =>
        optimiser.minimise(
          () => tf.mean(tf.square(dropout(block(normals([3, 5, 4], random)), 0.9, random))),
          random.uniform(),
        ),
      );
    step();
    const spies = [
      vi.spyOn(tf.engine(), 'trackTensor'),
      vi.spyOn(tf.backend().wasm, '_malloc'),
      vi.spyOn(WebAssembly.Memory.prototype, 'grow'),
    ];
    expect(await metered(async () => range(20).forEach(step))).toMatchObject({
      replays: 20,
      compilations: 0,
      links: 0,
    });
    expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 0, 0]);
    // The spies do see an eager step.
    await eagerly(async () => step());
    expect(spies.slice(0, 2).every(({ mock }) => mock.calls.length > 100)).toBe(true);
    vi.restoreAllMocks();
    optimiser.dispose();
  }));

test('a layer’s bias and activation join its product, and the rest of a chain its sum', () =>
  planned(async (parameters) => {
    const layer = denseLayer(parameters, 8, 8, 'silu');
    const { steps, outputs } = lower(
      new Recorder().record(() => [
        tf.sum(tf.exp(tf.mul(layer(tensorOf([4, 8], Math.sin)), 2)), 1),
      ]),
    );
    const fused = fuse(steps, outputs, () => true);
    expect(steps.length).toBeGreaterThan(3);
    expect(
      fused
        .filter(({ product }) => product)
        .map(({ stores }) => stores.map(({ reduce }) => reduce)),
    ).toEqual([['sum']]);
  }));

test.each([
  ['on a traced value', (x) => tf.softmax(tf.mul(x, 1))],
  ['on a variable alone', (x) => tf.softmax(x)],
])(
  'an op with no compiled form, %s, sends the run to eager execution with a notice',
  async (_, op) => {
    const notices = [];
    const before = tf.memory().numTensors;
    const run = () =>
      withParameters(new Random(1), async (parameters) => {
        const x = parameters.normal([2], 0);
        return { values: await numbers(() => op(x)) };
      });
    expect(
      await withEngine({ engine: 'wasm', notice: (notice) => notices.push(notice) }, { run }),
    ).toEqual({
      values: [0.5, 0.5],
      engine: { name: 'wasm', software: false, eager: true },
    });
    expect(notices).toEqual([expect.stringContaining('ran eagerly')]);
    expect(tf.memory().numTensors).toBe(before);
  },
);

test('what is not finite stays so in fused code', () =>
  planned(async () => {
    const of = (op, values) => numbers(() => op(tf.tensor(values)));
    expect(await of(tf.log, [0, -1, Infinity, NaN])).toEqual([-Infinity, NaN, Infinity, NaN]);
    expect(await of(tf.exp, [100, -Infinity, NaN])).toEqual([Infinity, 0, NaN]);
    for (const op of [
      tf.relu,
      tf.sigmoid,
      tf.softplus,
      tf.tanh,
      tf.cos,
      (x) => tf.clipByValue(x, 0, 1),
    ])
      expect(await of(op, [NaN])).toEqual([NaN]);
  }));

test('noise is the same fused, eager, and too large to fuse', () =>
  planned(async () => {
    for (const noise of [normalNoise, uniformNoise]) {
      const first = (count) => numbers(() => tf.slice(noise([count], 7, 3), 0, 9));
      const fused = await first(9);
      expect([await eagerly(() => first(9)), await first(2 ** 23 + 1)]).toEqual([fused, fused]);
    }
    const uniforms = await numbers(() => uniformNoise([20_000], 1));
    expect([
      mean(uniforms),
      12 * variance(uniforms),
      correlationOf(uniforms.slice(1), uniforms.slice(0, -1)),
    ]).toEqual([0.5, 1, 0].map((value) => expect.closeTo(value, 1)));
  }));
