// Evaluates a whole score network and steps a sampler, for several stages in one dispatch.
//
// A workgroup owns eight rows. Their activations stay in workgroup memory from the first layer to
// the last. Each thread computes whole units for all eight rows, so neighbouring threads read
// neighbouring weights, and each weight that is read is used eight times.

struct Params {
  rows: u32,
  dimensions: u32,
  periodic: u32,
  context_size: u32,
  time_size: u32,
  hidden_layers: u32,
  cells: u32,
  traced_cells: u32,
  seed: u32,
  first_stage: u32,
  end_stage: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(5) var<storage, read> context: array<f32>;
// Layer by layer: the [inputs, units] matrix, then the biases.
@group(0) @binding(6) var<storage, read> weights: array<f32>;

const THREADS = 64u;
const ROWS = 8u;

// One unit's value in each of the eight rows.
alias Rows = mat2x4f;
// Two halves: a layer reads one and writes the other.
var<workgroup> tile: array<Rows, 2u * WIDTH>;

// Input k of the network: values, their periodic features, the context, then the time.
fn feature(record: u32, row: u32, k: u32) -> f32 {
  let cell = row * params.dimensions;
  if (k < params.dimensions) {
    return stage_input(record, cell + k);
  }
  let wave = k - params.dimensions;
  if (wave < 6u * params.periodic) {
    let block = wave / params.periodic;
    let frequency = f32(2u << (block / 2u));
    let value = stage_input(record, cell + wave % params.periodic);
    return sin_cos_turns(value * frequency / TAU)[block % 2u];
  }
  let extra = wave - 6u * params.periodic;
  if (extra < params.context_size) {
    return context[row * params.context_size + extra];
  }
  return stages[record + TIME_FEATURES + extra - params.context_size];
}

fn splat(value: f32) -> Rows {
  return Rows(vec4f(value), vec4f(value));
}

fn silu(x: Rows) -> Rows {
  return Rows(x[0] * sigmoid(x[0]), x[1] * sigmoid(x[1]));
}

// `start` plus `count` activations times one column of a weight matrix.
fn accumulate(start: Rows, source: u32, count: u32, column: u32, stride: u32) -> Rows {
  var total = start;
  for (var k = 0u; k < count; k++) {
    total += tile[source + k] * weights[column + k * stride];
  }
  return total;
}

@compute @workgroup_size(THREADS)
fn main(place: Place) {
  let thread = place.thread;
  let first_row = group_index(place.group, place.groups) * ROWS;
  let inputs = params.dimensions + 6u * params.periodic + params.context_size + params.time_size;

  for (var stage = params.first_stage; stage < params.end_stage; stage++) {
    let record = stage * (TIME_FEATURES + params.time_size);

    // The first layer may have more inputs than the tile holds, so they pass through in chunks.
    for (var chunk = 0u; chunk < inputs; chunk += WIDTH) {
      let count = min(WIDTH, inputs - chunk);
      for (var k = thread; k < count; k += THREADS) {
        var values: Rows;
        for (var r = 0u; r < ROWS; r++) {
          values[r / 4u][r % 4u] = feature(record, min(first_row + r, params.rows - 1u), chunk + k);
        }
        tile[k] = values;
      }
      workgroupBarrier();
      for (var unit = thread; unit < WIDTH; unit += THREADS) {
        var total = tile[WIDTH + unit];
        if (chunk == 0u) {
          total = splat(weights[inputs * WIDTH + unit]);
        }
        total = accumulate(total, 0u, count, chunk * WIDTH + unit, WIDTH);
        if (chunk + count == inputs) {
          total = silu(total);
        }
        tile[WIDTH + unit] = total;
      }
      workgroupBarrier();
    }

    var source = WIDTH;
    var layer_start = (inputs + 1u) * WIDTH;
    for (var layer = 1u; layer < params.hidden_layers; layer++) {
      for (var unit = thread; unit < WIDTH; unit += THREADS) {
        let bias = splat(weights[layer_start + WIDTH * WIDTH + unit]);
        tile[WIDTH - source + unit] = silu(accumulate(bias, source, WIDTH, layer_start + unit, WIDTH));
      }
      workgroupBarrier();
      source = WIDTH - source;
      layer_start += (WIDTH + 1u) * WIDTH;
    }

    for (var unit = thread; unit < params.dimensions; unit += THREADS) {
      let bias = splat(weights[layer_start + WIDTH * params.dimensions + unit]);
      let output = accumulate(bias, source, WIDTH, layer_start + unit, params.dimensions);
      for (var r = 0u; r < ROWS && first_row + r < params.rows; r++) {
        advance(stage, record, (first_row + r) * params.dimensions + unit, output[r / 4u][r % 4u]);
      }
    }
    storageBarrier();
    workgroupBarrier();
  }
}
