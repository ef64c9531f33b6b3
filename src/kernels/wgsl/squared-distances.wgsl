// The matrix of ‖xᵢ − yⱼ‖², in tiles of 8 × 8 whose coordinates pass through workgroup memory.

struct Params {
  n: u32,
  m: u32,
  size: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read> y: array<f32>;
@group(0) @binding(3) var<storage, read_write> output: array<f32>;

var<workgroup> x_tile: array<f32, 64>;
var<workgroup> y_tile: array<f32, 64>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let tile = group_index(place.group, place.groups);
  let across = groups_of(params.m, 8u);
  let corner = 8u * vec2u(tile / across, tile % across);
  let down = place.thread / 8u;
  let along = place.thread % 8u;
  var total = 0.0;
  for (var start = 0u; start < params.size; start += 8u) {
    let d = min(start + along, params.size - 1u);
    x_tile[place.thread] = x[min(corner.x + down, params.n - 1u) * params.size + d];
    y_tile[along * 8u + down] = y[min(corner.y + down, params.m - 1u) * params.size + d];
    workgroupBarrier();
    for (var k = 0u; k < min(8u, params.size - start); k++) {
      let difference = x_tile[down * 8u + k] - y_tile[k * 8u + along];
      total += difference * difference;
    }
    workgroupBarrier();
  }
  if (corner.x + down < params.n && corner.y + along < params.m) {
    output[(corner.x + down) * params.m + corner.y + along] = total;
  }
}
