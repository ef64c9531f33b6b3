// y = f(x·W + b), and the slope f′ for the backward pass. ACTIVATION indexes the list in dense.ts.

struct Params {
  rows: u32,
  inputs: u32,
  units: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read> weights: array<f32>;
@group(0) @binding(3) var<storage, read> bias: array<f32>;
@group(0) @binding(4) var<storage, read_write> y: array<f32>;
@group(0) @binding(5) var<storage, read_write> slopes: array<f32>;

const A_ALONG_K = true;
const B_ALONG_K = false;

fn a_at(row: u32, k: u32) -> f32 {
  return x[row * params.inputs + k];
}

fn b_at(k: u32, unit: u32) -> f32 {
  return weights[k * params.units + unit];
}

const LINEAR = 0u;
const RELU = 1u;
const ELU = 2u;
const SIGMOID = 3u;
const TANH = 4u;
const SILU = 5u;

// The values, then the slopes.
fn activate(z: vec4f) -> mat2x4f {
  let one = vec4f(1.0);
  if (ACTIVATION == LINEAR) {
    return mat2x4f(z, one);
  }
  if (ACTIVATION == RELU) {
    return mat2x4f(max(z, vec4f()), select(vec4f(), one, z > vec4f()));
  }
  if (ACTIVATION == ELU) {
    let below = exp(min(z, vec4f()));
    return mat2x4f(max(z, vec4f()) + below - 1.0, below);
  }
  if (ACTIVATION == TANH) {
    let value = 2.0 * sigmoid(2.0 * z) - 1.0;
    return mat2x4f(value, 1.0 - value * value);
  }
  // SiLU is z·σ(z), and GELU, in its tanh form, z·σ(z·(a + b·z²)).
  let is_plain = ACTIVATION == SIGMOID || ACTIVATION == SILU;
  let a = select(1.5957691216, 1.0, is_plain);
  let b = select(0.0713548163, 0.0, is_plain);
  let gate = sigmoid(z * (a + b * z * z));
  let bell = gate * (1.0 - gate);
  if (ACTIVATION == SIGMOID) {
    return mat2x4f(gate, bell);
  }
  return mat2x4f(z * gate, gate + z * (a + 3.0 * b * z * z) * bell);
}

@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let size = vec2u(params.rows, params.units);
  let corner = tile_corner(group_index(group, groups), size);
  let block = tile_product(corner, size, 0u, params.inputs, thread);

  let own = block_corner(corner, thread);
  let j = four_from(own.y, params.units);
  let biases = vec4f(bias[j.x], bias[j.y], bias[j.z], bias[j.w]);
  for (var r = 0u; r < 4u && own.x + r < params.rows; r++) {
    let result = activate(block[r] + biases);
    for (var c = 0u; c < 4u && own.y + c < params.units; c++) {
      let cell = (own.x + r) * params.units + own.y + c;
      y[cell] = result[0][c];
      if (ACTIVATION != LINEAR) {
        slopes[cell] = result[1][c];
      }
    }
  }
}
