// For the attention kernels that read V.

@group(0) @binding(4) var<storage, read> v: array<f32>;

fn value_part(vector: u32, part: u32) -> vec4f {
  let i = lanes(vector, part);
  return trimmed(vec4f(v[i.x], v[i.y], v[i.z], v[i.w]), part);
}

// Keys and values, or queries and output gradients, of the positions that are passing through.
var<workgroup> first_tile: array<vec4f, TILE * PARTS>;
var<workgroup> second_tile: array<vec4f, TILE * PARTS>;

fn load_keys_and_values(work: Work, start: u32, count: u32, thread: u32) {
  for (var i = thread; i < count * PARTS; i += THREADS) {
    let vector = vector_index(work, start + i / PARTS, params.keys);
    first_tile[i] = key_part(vector, i % PARTS);
    second_tile[i] = value_part(vector, i % PARTS);
  }
}
