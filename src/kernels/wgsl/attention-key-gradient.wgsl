// dK and dV. Each thread follows one key past all the queries, so no two threads share a sum.

@group(0) @binding(5) var<storage, read> d_output: array<f32>;
// For each query, its log total and δ; see attention-query-gradient.wgsl.
@group(0) @binding(6) var<storage, read> query_facts: array<vec2f>;
@group(0) @binding(7) var<storage, read_write> dk: array<f32>;
@group(0) @binding(8) var<storage, read_write> dv: array<f32>;

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let work = find_work(group_index(group, groups), params.keys);
  if (work.sequence >= params.batch) {
    return;
  }
  let position = work.first + thread;
  let takes_part = position < params.keys && is_visible(work, position);
  let own = vector_index(work, position, params.keys);
  var key: Vector;
  var value: Vector;
  for (var p = 0u; p < PARTS; p++) {
    key[p] = key_part(own, p);
    value[p] = value_part(own, p);
  }
  var through_means = 0.0;
  if (MEAN_WEIGHTS && takes_part) {
    through_means = mean_weight_gradient(work, position);
  }

  var d_key: Vector;
  var d_value: Vector;
  for (var start = 0u; start < params.queries; start += TILE) {
    let count = min(TILE, params.queries - start);
    for (var i = thread; i < count * PARTS; i += THREADS) {
      let vector = vector_index(work, start + i / PARTS, params.queries);
      let at = lanes(vector, i % PARTS);
      first_tile[i] = query_part(vector, i % PARTS);
      second_tile[i] = trimmed(vec4f(d_output[at.x], d_output[at.y], d_output[at.z], d_output[at.w]), i % PARTS);
    }
    workgroupBarrier();
    for (var i = 0u; takes_part && i < count; i++) {
      var query: Vector;
      var upstream: Vector;
      var score = 0.0;
      var gradient = through_means;
      for (var p = 0u; p < PARTS; p++) {
        query[p] = first_tile[i * PARTS + p];
        upstream[p] = second_tile[i * PARTS + p];
        score += dot(query[p], key[p]);
        gradient += dot(upstream[p], value[p]);
      }
      let facts = query_facts[vector_index(work, start + i, params.queries)];
      let weight = exp(score - facts.x);
      for (var p = 0u; p < PARTS; p++) {
        d_key[p] += weight * (gradient - facts.y) * query[p];
        d_value[p] += weight * upstream[p];
      }
    }
    workgroupBarrier();
  }

  if (position < params.keys) {
    for (var d = 0u; d < SIZE; d++) {
      dk[own * SIZE + d] = d_key[d / 4u][d % 4u];
      dv[own * SIZE + d] = d_value[d / 4u][d % 4u];
    }
  }
}
