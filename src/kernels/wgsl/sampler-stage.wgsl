// One stage of a sampler around any network, which has already been run as separate ops.

struct Params {
  cells: u32,
  traced_cells: u32,
  seed: u32,
  stage: u32,
  record: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(5) var<storage, read> network_output: array<f32>;
// The network's input in the next stage.
@group(0) @binding(6) var<storage, read_write> next_point: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let cell = item_index(place);
  if (cell < params.cells) {
    next_point[cell] = advance(params.stage, params.record, cell, network_output[cell]);
  }
}
