// dQ. With weights w, and g the loss's gradient for each weight, a score's gradient is w·(g − δ),
// where δ = Σ w·g. So dq = Σ w·g·k − δ·Σ w·k, which needs only one pass over the keys.

@group(0) @binding(5) var<storage, read> d_output: array<f32>;
@group(0) @binding(6) var<storage, read> log_totals: array<f32>;
@group(0) @binding(7) var<storage, read_write> dq: array<f32>;
// For each query, its log total and δ, for the keys' kernel.
@group(0) @binding(8) var<storage, read_write> query_facts: array<vec2f>;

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
  let log_total = log_totals[own];
  var query: Vector;
  var upstream: Vector;
  for (var p = 0u; p < PARTS; p++) {
    let i = lanes(own, p);
    query[p] = query_part(own, p);
    upstream[p] = trimmed(vec4f(d_output[i.x], d_output[i.y], d_output[i.z], d_output[i.w]), p);
  }

  var delta = 0.0;
  var pulled: Vector;
  var mean_key: Vector;
  for (var start = 0u; start < params.keys; start += TILE) {
    let count = min(TILE, params.keys - start);
    load_keys_and_values(work, start, count, thread);
    workgroupBarrier();
    for (var j = 0u; j < count; j++) {
      if (!is_visible(work, start + j)) {
        continue;
      }
      var key: Vector;
      var score = 0.0;
      var gradient = 0.0;
      if (MEAN_WEIGHTS) {
        gradient = mean_weight_gradient(work, start + j);
      }
      for (var p = 0u; p < PARTS; p++) {
        key[p] = first_tile[j * PARTS + p];
        score += dot(query[p], key[p]);
        gradient += dot(upstream[p], second_tile[j * PARTS + p]);
      }
      let weight = exp(score - log_total);
      delta += weight * gradient;
      for (var p = 0u; p < PARTS; p++) {
        pulled[p] += weight * gradient * key[p];
        mean_key[p] += weight * key[p];
      }
    }
    workgroupBarrier();
  }

  if (work.first + thread < params.queries) {
    query_facts[own] = vec2f(log_total, delta);
    for (var d = 0u; d < SIZE; d++) {
      dq[own * SIZE + d] = SCALE * (pulled[d / 4u][d % 4u] - delta * mean_key[d / 4u][d % 4u]);
    }
  }
}
