// Standard normal or uniform noise, made where it is used.

struct Params {
  count: u32,
  key: u32,
  is_uniform: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> output: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let i = item_index(place);
  if (i < params.count) {
    output[i] = select(keyed_normal(params.key, i), keyed_uniform(params.key, i), params.is_uniform > 0u);
  }
}
