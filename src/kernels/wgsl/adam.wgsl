// One Adam step in place. `moments` holds the first moments, the second, and for AMSGrad their peaks.

struct Params {
  count: u32,
  amsgrad: u32,
  rate: f32,
  beta1: f32,
  beta2: f32,
  epsilon: f32,
  shrink: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> weights: array<f32>;
@group(0) @binding(2) var<storage, read_write> moments: array<f32>;
@group(0) @binding(3) var<storage, read> gradients: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let i = item_index(place);
  if (i >= params.count) {
    return;
  }
  let gradient = gradients[i];
  let first = gradient + params.beta1 * (moments[i] - gradient);
  let second = params.beta2 * moments[params.count + i] + (1.0 - params.beta2) * gradient * gradient;
  moments[i] = first;
  moments[params.count + i] = second;
  var divisor = second;
  if (params.amsgrad == 1u) {
    divisor = max(second, moments[2u * params.count + i]);
    moments[2u * params.count + i] = divisor;
  }
  weights[i] = params.shrink * weights[i] - params.rate * first / (sqrt(divisor) + params.epsilon);
}
