// dW = xᵀ·dz and db = Σ dz in one product, by giving x one more column, of ones.
// A tall batch is cut into slabs with a result each, so that a small layer still fills the GPU.

struct Params {
  rows: u32,
  inputs: u32,
  units: u32,
  slab_rows: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> dy: array<f32>;
@group(0) @binding(2) var<storage, read> slopes: array<f32>;
@group(0) @binding(3) var<storage, read> x: array<f32>;
@group(0) @binding(4) var<storage, read_write> d_weights: array<f32>;
@group(0) @binding(5) var<storage, read_write> d_bias: array<f32>;

const A_ALONG_K = false;
const B_ALONG_K = false;

fn a_at(input: u32, row: u32) -> f32 {
  return select(x[row * params.inputs + min(input, params.inputs - 1u)], 1.0, input == params.inputs);
}

fn b_at(row: u32, unit: u32) -> f32 {
  let cell = row * params.units + unit;
  if (SLOPED) {
    return dy[cell] * slopes[cell];
  }
  return dy[cell];
}

@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let size = vec2u(params.inputs + 1u, params.units);
  let slab = group_index(group, groups) / tile_count(size);
  let first = slab * params.slab_rows;
  if (first >= params.rows) {
    return;
  }
  let corner = tile_corner(group_index(group, groups) % tile_count(size), size);
  let block = tile_product(corner, size, first, min(first + params.slab_rows, params.rows), thread);

  let own = block_corner(corner, thread);
  for (var r = 0u; r < 4u && own.x + r < size.x; r++) {
    for (var c = 0u; c < 4u && own.y + c < params.units; c++) {
      if (own.x + r < params.inputs) {
        d_weights[(slab * params.inputs + own.x + r) * params.units + own.y + c] = block[r][c];
      } else {
        d_bias[slab * params.units + own.y + c] = block[r][c];
      }
    }
  }
}
