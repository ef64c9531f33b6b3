// Standardises each row, and keeps 1/σ. Rows are tens of values long, so one thread takes one.

struct Params {
  rows: u32,
  size: u32,
  epsilon: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read_write> y: array<f32>;
@group(0) @binding(3) var<storage, read_write> scales: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let row = item_index(place);
  if (row >= params.rows) {
    return;
  }
  let start = row * params.size;
  let end = start + params.size;
  var total = 0.0;
  for (var i = start; i < end; i++) {
    total += x[i];
  }
  let mean = total / f32(params.size);
  var squares = 0.0;
  for (var i = start; i < end; i++) {
    squares += (x[i] - mean) * (x[i] - mean);
  }
  let scale = inverseSqrt(squares / f32(params.size) + params.epsilon);
  scales[row] = scale;
  for (var i = start; i < end; i++) {
    y[i] = (x[i] - mean) * scale;
  }
}
