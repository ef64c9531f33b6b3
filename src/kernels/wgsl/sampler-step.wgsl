// One stage of a sampler, for one cell. Every sampler is a list of such stages; see plan.ts.
// The including kernel declares `params.cells`, `params.seed` and `params.traced_cells`.

@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read_write> scratch: array<f32>;
@group(0) @binding(3) var<storage, read> free: array<f32>;
@group(0) @binding(4) var<storage, read> stages: array<f32>;

// Offsets within a stage's record, as `packStages` writes it.
const READS_TRIAL = 0u;
const WRITES_TRIAL = 1u;
const SLOT = 2u;
const SKIP = 3u;
const KEEP = 4u;
const NOISE = 5u;
const MIX = 6u;
const SLOTS = 7u;
const TIME_FEATURES = MIX + SLOTS;

// `scratch` holds the trial point, then the slots of earlier network outputs.
fn slot_index(slot: u32, cell: u32) -> u32 {
  return (1u + slot) * params.cells + cell;
}

// The value that the network sees in this stage.
fn stage_input(record: u32, cell: u32) -> f32 {
  if (stages[record + READS_TRIAL] > 0.0) {
    return scratch[cell];
  }
  return state[cell];
}

fn advance(stage: u32, record: u32, cell: u32, network_output: f32) -> f32 {
  // An observed cell is held: it is copied, and never meets arithmetic.
  var next = state[cell];
  if (free[cell] > 0.0) {
    let output = network_output + stages[record + SKIP] * stage_input(record, cell);
    scratch[slot_index(u32(stages[record + SLOT]), cell)] = output;
    next *= stages[record + KEEP];
    for (var slot = 0u; slot < SLOTS; slot++) {
      // A slot of weight zero may never have been written.
      let weight = stages[record + MIX + slot];
      if (weight != 0.0) {
        next += weight * scratch[slot_index(slot, cell)];
      }
    }
    if (stages[record + NOISE] != 0.0) {
      next += stages[record + NOISE] * counter_normal(params.seed, stage, cell);
    }
  }

  if (stages[record + WRITES_TRIAL] > 0.0) {
    scratch[cell] = next;
  } else {
    state[cell] = next;
  }
  // The paths follow the state in its buffer, so that one read-back returns both.
  if (cell < params.traced_cells) {
    state[params.cells + stage * params.traced_cells + cell] = next;
  }
  return next;
}
