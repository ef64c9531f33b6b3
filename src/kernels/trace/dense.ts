// A dense layer in a trace: a product and element-wise work, which the plan fuses with its neighbours.
import {
  add,
  exp,
  matMul,
  mul,
  relu,
  select,
  sigmoid,
  step,
  sub,
  tanh,
  withGradient,
} from './algebra.ts';
import { Value } from './value.ts';

/** The slope is stored in the forward pass, which has its costly part at hand. */
function withSlope(z: Value, y: Value, slope: Value): Value {
  const stored = new Value(z.shape, { kind: 'stored' }, [slope]);
  return withGradient(z, y, (dy) => mul(dy, stored));
}

function elu(z: Value): Value {
  const below = exp(z);
  return withSlope(z, select(step(z), z, sub(below, 1)), select(step(z), 1, below));
}

/** z·σ(u) */
function gated(z: Value, u: Value, slopeOfU: Value | number): Value {
  const gate = sigmoid(u);
  const y = mul(z, gate);
  return withSlope(z, y, add(gate, mul(mul(y, slopeOfU), sub(1, gate))));
}

// GELU, in its tanh form, is z·σ(z·(A + B·z²)).
const GELU_A = 1.5957691216;
const GELU_B = 0.0713548163;

const ACTIVATE = {
  linear: (z: Value) => z,
  relu,
  elu,
  sigmoid,
  tanh,
  silu: (z: Value) => gated(z, z, 1),
  gelu: (z: Value) => {
    const square = mul(z, z);
    return gated(z, mul(z, add(mul(square, GELU_B), GELU_A)), add(mul(square, 3 * GELU_B), GELU_A));
  },
};

export function tracedDense(
  x: Value,
  { weights, bias }: Record<'weights' | 'bias', Value>,
  activation: keyof typeof ACTIVATE = 'linear',
): Value {
  return ACTIVATE[activation](add(matMul(x, weights), bias));
}
