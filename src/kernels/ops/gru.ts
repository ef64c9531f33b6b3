import { onWebGpu } from '../backends.ts';
import { dispatch, groupsFor } from '../gpu/dispatch.ts';
import type * as tf from '../tf.ts';
import { traced } from '../trace/recorder.ts';
import { allocateInHeap, simd, type Part } from '../wasm/module.ts';
import backwardSource from '../wgsl/gru-backward.wgsl?raw';
import common from '../wgsl/gru-common.wgsl?raw';
import forwardSource from '../wgsl/gru-forward.wgsl?raw';
import inputSource from '../wgsl/gru-input-gradient.wgsl?raw';
import weightSource from '../wgsl/gru-weight-gradient.wgsl?raw';
import { allocate, customOp, demand, lastSize, type Gradients } from './custom-op.ts';

const FORWARD = { name: 'gru-forward', sources: [common, forwardSource] };
const BACKWARD = { name: 'gru-backward', sources: [common, backwardSource] };
const WEIGHT_GRADIENT = { name: 'gru-weight-gradient', sources: [common, weightSource] };
const INPUT_GRADIENT = { name: 'gru-input-gradient', sources: [common, inputSource] };

type Name = 'x' | 'weights' | 'start';
/** `gates` is [4, groups, steps, batch, size]: u, r, c and r ⊙ h. */
type Pass = Record<Name | 'states' | 'gates', tf.Tensor>;
type Sizes = Record<'groups' | 'steps' | 'batch' | 'inputs' | 'size', number>;

interface Form {
  forward: (pass: Pass, sizes: Sizes) => void;
  /** `slopes` gets the gradients before the three gates' activations. */
  backward: (pass: Pass, sizes: Sizes, upstream: tf.Tensor, slopes: tf.Tensor) => Gradients<Name>;
}

function launch(
  { groups, steps, batch, inputs, size }: Sizes,
  threads = groups * batch,
): { integers: number[]; workgroups: number } {
  return { integers: [groups, steps, batch, inputs, size], workgroups: groupsFor(threads) };
}

const GPU: Form = {
  forward: ({ x, weights, start, states, gates }, sizes) =>
    dispatch(FORWARD, {
      ...launch(sizes),
      buffers: [x, weights, start, states, gates],
      constants: { SIZE: sizes.size },
    }),
  backward({ x, weights, start, states, gates }, sizes, upstream, slopes) {
    const carried = allocate(start.shape);
    dispatch(BACKWARD, {
      ...launch(sizes),
      buffers: [weights, start, states, gates, upstream, slopes, carried],
    });
    return {
      start: () => carried,
      weights: () => {
        const gradient = allocate(weights.shape);
        dispatch(WEIGHT_GRADIENT, {
          ...launch(sizes, weights.size),
          buffers: [x, start, states, gates, slopes, gradient],
        });
        return gradient;
      },
      x: () => {
        const gradient = allocate(x.shape);
        dispatch(INPUT_GRADIENT, {
          ...launch(sizes, x.size),
          buffers: [weights, slopes, gradient],
        });
        return gradient;
      },
    };
  },
};

/** Calls `run` for each group, with its part of a tensor whose first axis has `gates` gates. */
function eachGroup(
  { groups }: Sizes,
  run: (part: (tensor: tf.Tensor, gates?: number) => Part) => void,
): void {
  for (let group = 0; group < groups; group++)
    run((tensor, gates = 1) => ({ tensor, offset: (group * tensor.size) / (gates * groups) }));
}

const CPU: Form = {
  forward({ x, weights, start, states, gates }, sizes) {
    const { steps, batch, inputs, size } = sizes;
    eachGroup(sizes, (part) =>
      simd(
        'gruForward',
        part(x),
        part(weights, 3),
        weights.size / 3,
        part(start),
        part(states),
        part(gates, 4),
        states.size,
        steps,
        batch,
        inputs,
        size,
      ),
    );
  },
  backward({ x, weights, start, states, gates }, sizes, upstream, slopes) {
    const { steps, batch, inputs, size } = sizes;
    const matrix = weights.size / 3;
    const plane = states.size;
    const carried = allocate(start.shape);
    const spare = allocate([Math.max(3 * size + batch, inputs), size]);
    eachGroup(sizes, (part) =>
      simd(
        'gruBackward',
        part(weights, 3),
        matrix,
        part(start),
        part(states),
        part(gates, 4),
        plane,
        part(upstream),
        part(slopes, 3),
        part(carried),
        spare,
        steps,
        batch,
        inputs,
        size,
      ),
    );
    return {
      start: () => carried,
      weights: () => {
        const gradient = allocateInHeap(weights.shape, { cleared: true });
        eachGroup(sizes, (part) =>
          simd(
            'gruWeightGradient',
            part(x),
            part(start),
            part(states),
            part(gates, 4),
            plane,
            part(slopes, 3),
            part(gradient, 3),
            matrix,
            steps,
            batch,
            inputs,
            size,
          ),
        );
        return gradient;
      },
      x: () => {
        const gradient = allocateInHeap(x.shape, { cleared: true });
        eachGroup(sizes, (part) =>
          simd(
            'gruInputGradient',
            part(weights, 3),
            matrix,
            part(slopes, 3),
            plane,
            part(gradient),
            spare,
            steps * batch,
            inputs,
            size,
          ),
        );
        return gradient;
      },
    };
  },
};

/**
 * Gated recurrent units over whole sequences, differentiable in all three arguments. Each group has
 * weights of its own. With h the state before,
 *
 *     u, r = σ([x, 1, h]·W),   c = tanh([x, 1, r ⊙ h]·W),   h′ = h + u ⊙ (c − h).
 *
 * `x` is [groups, steps, batch, inputs] and `start` is [groups, batch, size]; leading axes of one may
 * be left out. `weights` is [3, groups, inputs + 1 + size, size], for u, r and c. It returns every state.
 */
export const gru = traced((x: tf.Tensor, weights: tf.Tensor, start: tf.Tensor): tf.Tensor => {
  const [gateCount, groups, sources, size] = weights.shape;
  const inputs = lastSize(x);
  const batch = x.shape[x.rank - 2];
  const sizes = { groups, steps: x.size / (groups * batch * inputs), batch, inputs, size };
  demand(
    gateCount === 3 &&
      sources === inputs + 1 + size &&
      start.size === groups * batch * size &&
      Number.isInteger(sizes.steps),
    `x [${x.shape}] does not fit weights [${weights.shape}] and a start [${start.shape}]`,
  );
  const form = onWebGpu() ? GPU : CPU;
  return customOp(
    { x, weights, start },
    () => {
      const states = allocate(x.shape.with(-1, size));
      const gates = allocate([4, states.size]);
      form.forward({ x, weights, start, states, gates }, sizes);
      return { outputs: [states], saved: [x, weights, start, states, gates] };
    },
    ([upstream], saved) => {
      const pass = {
        x: saved[0],
        weights: saved[1],
        start: saved[2],
        states: saved[3],
        gates: saved[4],
      };
      return form.backward(pass, sizes, upstream, allocate([3, upstream.size]));
    },
  )[0];
});
