// dx = (dy − mean(dy) − y·mean(dy·y))/σ, for each row.

struct Params {
  rows: u32,
  size: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> y: array<f32>;
@group(0) @binding(2) var<storage, read> scales: array<f32>;
@group(0) @binding(3) var<storage, read> dy: array<f32>;
@group(0) @binding(4) var<storage, read_write> dx: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let row = item_index(place);
  if (row >= params.rows) {
    return;
  }
  let start = row * params.size;
  var means = vec2f();
  for (var i = start; i < start + params.size; i++) {
    means += dy[i] * vec2f(1.0, y[i]);
  }
  means /= f32(params.size);
  for (var i = start; i < start + params.size; i++) {
    dx[i] = scales[row] * (dy[i] - means.x - y[i] * means.y);
  }
}
