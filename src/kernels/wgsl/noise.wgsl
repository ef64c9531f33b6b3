// Standard normal noise, made where it is used.

struct Params {
  count: u32,
  seed: u32,
  stream: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> output: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let i = item_index(place);
  if (i < params.count) {
    output[i] = counter_normal(params.seed, params.stream, i);
  }
}
