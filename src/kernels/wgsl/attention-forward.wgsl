// softmax(Q·Kᵀ/√SIZE)·V with an online softmax: each thread follows one query, and rescales its
// running sums whenever a larger score turns up. A query with every key masked gets zeros.

@group(0) @binding(5) var<storage, read_write> output: array<f32>;
// For each query, log Σ exp(score), from which the other kernels recover any weight.
@group(0) @binding(6) var<storage, read_write> log_totals: array<f32>;

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let work = find_work(group_index(group, groups), params.queries);
  if (work.sequence >= params.batch) {
    return;
  }
  let own = vector_index(work, work.first + thread, params.queries);
  var query: Vector;
  for (var p = 0u; p < PARTS; p++) {
    query[p] = query_part(own, p);
  }

  var largest = -1e30;
  var total = 0.0;
  var mixture: Vector;
  for (var start = 0u; start < params.keys; start += TILE) {
    let count = min(TILE, params.keys - start);
    load_keys_and_values(work, start, count, thread);
    workgroupBarrier();
    for (var j = 0u; j < count; j++) {
      if (!is_visible(work, start + j)) {
        continue;
      }
      var products = vec4f();
      for (var p = 0u; p < PARTS; p++) {
        products += query[p] * first_tile[j * PARTS + p];
      }
      let score = dot(products, vec4f(1.0));
      // Of the old sums' factor and the new weight, one is always 1, so one exp serves both.
      let smaller = exp(-min(abs(score - largest), 80.0));
      let kept = select(1.0, smaller, score > largest);
      let weight = select(smaller, 1.0, score > largest);
      largest = max(largest, score);
      total = kept * total + weight;
      for (var p = 0u; p < PARTS; p++) {
        mixture[p] = kept * mixture[p] + weight * second_tile[j * PARTS + p];
      }
    }
    workgroupBarrier();
  }

  if (work.first + thread < params.queries) {
    total = max(total, 1.0);
    log_totals[own] = largest + log(total);
    for (var d = 0u; d < SIZE; d++) {
      output[own * SIZE + d] = mixture[d / 4u][d % 4u] / total;
    }
  }
}
