// A sparse matrix times a dense one, with a thread for each entry of the result.

struct Params {
  rows: u32,
  width: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
// Where each row's entries start, and where the last one's end; then each entry's source and weight.
@group(0) @binding(1) var<storage, read> entries: array<f32>;
@group(0) @binding(2) var<storage, read> x: array<f32>;
@group(0) @binding(3) var<storage, read_write> output: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let i = item_index(place);
  let row = i / params.width;
  if (row >= params.rows) {
    return;
  }
  var total = 0.0;
  for (var entry = u32(entries[row]); entry < u32(entries[row + 1u]); entry++) {
    let at = params.rows + 1u + 2u * entry;
    total += entries[at + 1u] * x[u32(entries[at]) * params.width + i % params.width];
  }
  output[i] = total;
}
