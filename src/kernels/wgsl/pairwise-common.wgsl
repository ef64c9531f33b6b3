// What the sums over pairs share. Each thread keeps one point of x in registers, and the points
// of y pass through workgroup memory TILE at a time, with their CHANNELS values and their offsets.

struct Params {
  n: u32,
  m: u32,
  // A large x is taken in chunks, of which this dispatch does one.
  first_row: u32,
  scale: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read> y: array<f32>;
// Added to the Gaussian kernel's logarithm: one for each point of x, then one for each of y.
@group(0) @binding(3) var<storage, read> offsets: array<f32>;
@group(0) @binding(4) var<storage, read> values: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

var<workgroup> point_tile: array<f32, TILE * SIZE>;
var<workgroup> value_tile: array<f32, TILE * CHANNELS>;
var<workgroup> offset_tile: array<f32, TILE>;

var<private> point: array<f32, SIZE>;
var<private> point_offset: f32;

// Loads the thread's own point, and returns its row, which may lie past the end.
fn take_point(place: Place) -> u32 {
  let row = params.first_row + item_index(place);
  let i = min(row, params.n - 1u);
  for (var d = 0u; d < SIZE; d++) {
    point[d] = x[i * SIZE + d];
  }
  point_offset = offsets[i];
  return row;
}

// Waits until the last tile is used up, and loads the next. Returns how many points it holds.
fn load_tile(start: u32, thread: u32) -> u32 {
  let count = min(TILE, params.m - start);
  workgroupBarrier();
  for (var i = thread; i < count * SIZE; i += 64u) {
    point_tile[i] = y[start * SIZE + i];
  }
  for (var i = thread; i < count * CHANNELS; i += 64u) {
    value_tile[i] = values[start * CHANNELS + i];
  }
  for (var i = thread; i < count; i += 64u) {
    offset_tile[i] = offsets[params.n + start + i];
  }
  workgroupBarrier();
  return count;
}

// Differences, not |x|² + |y|² − 2x·y, which loses all its digits when points are close.
fn squared_distance(j: u32) -> f32 {
  var total = 0.0;
  for (var d = 0u; d < SIZE; d++) {
    let difference = point[d] - point_tile[j * SIZE + d];
    total += difference * difference;
  }
  return total;
}

fn log_gaussian(j: u32, squared: f32) -> f32 {
  return point_offset + offset_tile[j] - params.scale * squared;
}
