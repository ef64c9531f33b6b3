// Each key's weight, averaged over the queries of its sequence. Each thread follows one key.

@group(0) @binding(4) var<storage, read> log_totals: array<f32>;
// [batch, head, key]
@group(0) @binding(5) var<storage, read_write> means: array<f32>;

var<workgroup> query_tile: array<vec4f, TILE * PARTS>;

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
  var key: Vector;
  for (var p = 0u; p < PARTS; p++) {
    key[p] = key_part(vector_index(work, position, params.keys), p);
  }

  var total = 0.0;
  for (var start = 0u; start < params.queries; start += TILE) {
    let count = min(TILE, params.queries - start);
    for (var i = thread; i < count * PARTS; i += THREADS) {
      query_tile[i] = query_part(vector_index(work, start + i / PARTS, params.queries), i % PARTS);
    }
    workgroupBarrier();
    for (var i = 0u; takes_part && i < count; i++) {
      var score = 0.0;
      for (var p = 0u; p < PARTS; p++) {
        score += dot(key[p], query_tile[i * PARTS + p]);
      }
      total += exp(score - log_totals[vector_index(work, start + i, params.queries)]);
    }
    workgroupBarrier();
  }
  if (position < params.keys) {
    means[(work.sequence * params.heads + work.head) * params.keys + position] = total / f32(params.queries);
  }
}
