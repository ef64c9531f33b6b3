// Runs every fused loop of one wave of a plan, each on its own workgroups.
//
// gpu/loop-shader.ts writes `loop_point` and `product_point`, which do each kind of loop's work at
// one place. Addresses come from the table, so one shader serves a plan wherever it lies.

// The number of loops; for each, the end of its workgroups and the start of its record; the records.
@group(0) @binding(0) var<storage, read> table: array<i32>;
@group(0) @binding(1) var<storage, read_write> arena: array<f32>;

// The fields of a record. A product's own record comes before it.
const KIND = 0;
const PRODUCT = 1;
const OUTPUTS = 2;
const TERMS = 3;
const LANES = 4;
const REDUCTIONS = 5;
const IS_MAX = 6;
const ADDRESSES = 7;

// Where the reductions of the last point go.
var<private> targets: vec4i;

fn combined(a: vec4f, b: vec4f, is_max: bool) -> vec4f {
  return select(a + b, max(a, b), is_max);
}

// Each output has some lanes, which share out the terms that it reduces.
fn run_loop(record: i32, group: i32, thread: i32) {
  let terms = table[record + TERMS];
  let lanes = table[record + LANES];
  let is_max = table[record + IS_MAX] > 0;
  let output = (64 * group + thread) / lanes;
  let lane = thread % lanes;
  let is_inside = output < table[record + OUTPUTS];
  var total = vec4f(select(0.0, -3.0e38, is_max));
  for (var term = lane; is_inside && term < terms; term += lanes) {
    let found = loop_point(table[record + KIND], record + ADDRESSES, output * terms + term, 0.0);
    total = combined(total, found, is_max);
  }
  if (lanes > 1) {
    // A loop with no product has no other use for a tile.
    a_tile[thread] = total;
    workgroupBarrier();
  }
  if (is_inside && lane == 0) {
    for (var other = 1; other < lanes; other++) {
      total = combined(total, a_tile[thread + other], is_max);
    }
    for (var k = 0; k < table[record + REDUCTIONS]; k++) {
      arena[targets[k]] = total[k];
    }
  }
}

@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let group = i32(group_index(id, groups));
  var first = 0;
  var job = 0;
  for (; job < table[0] && group >= table[1 + 2 * job]; job++) {
    first = table[1 + 2 * job];
  }
  if (job == table[0]) {
    return;
  }
  let record = table[2 + 2 * job];
  if (table[record + PRODUCT] > 0) {
    run_product(record, u32(group - first), thread);
  } else {
    run_loop(record, group - first, i32(thread));
  }
}
