// dx = dz·Wᵀ, where dz = dy ⊙ f′ is formed as it is loaded. A linear layer has SLOPED false.

struct Params {
  rows: u32,
  inputs: u32,
  units: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> dy: array<f32>;
@group(0) @binding(2) var<storage, read> slopes: array<f32>;
@group(0) @binding(3) var<storage, read> weights: array<f32>;
@group(0) @binding(4) var<storage, read_write> dx: array<f32>;

const A_ALONG_K = true;
const B_ALONG_K = true;

fn a_at(row: u32, unit: u32) -> f32 {
  let cell = row * params.units + unit;
  if (SLOPED) {
    return dy[cell] * slopes[cell];
  }
  return dy[cell];
}

fn b_at(unit: u32, input: u32) -> f32 {
  return weights[input * params.units + unit];
}

@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let size = vec2u(params.rows, params.inputs);
  let corner = tile_corner(group_index(group, groups), size);
  let block = tile_product(corner, size, 0u, params.units, thread);

  let own = block_corner(corner, thread);
  for (var r = 0u; r < 4u && own.x + r < params.rows; r++) {
    for (var c = 0u; c < 4u && own.y + c < params.inputs; c++) {
      dx[(own.x + r) * params.inputs + own.y + c] = block[r][c];
    }
  }
}
