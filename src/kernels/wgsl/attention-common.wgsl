// What the attention kernels share. Q, K and V are [batch, position, head, SIZE].
//
// A workgroup takes THREADS queries, or keys, of one head of one sequence. Each thread keeps its
// own vector in registers, and the other side passes through workgroup memory TILE positions at a
// time. No kernel stores the matrix of scores: the backward pass computes each score again.

struct Params {
  batch: u32,
  heads: u32,
  queries: u32,
  keys: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> q: array<f32>;
@group(0) @binding(2) var<storage, read> k: array<f32>;
// The key mask, [batch, key]. In the backward pass the mean weights' gradient, [head, key], follows.
@group(0) @binding(3) var<storage, read> key_facts: array<f32>;

// A head's vector is handled in parts of four numbers.
const PARTS = (SIZE + 3u) / 4u;
const SCALE = 1.0 / sqrt(f32(SIZE));
alias Vector = array<vec4f, PARTS>;

struct Work {
  sequence: u32,
  head: u32,
  // The first of the workgroup's own positions.
  first: u32,
}

fn find_work(group: u32, positions: u32) -> Work {
  let blocks = groups_of(positions, THREADS);
  return Work(group / blocks / params.heads, group / blocks % params.heads, group % blocks * THREADS);
}

// Numbers the vectors of a tensor that has `length` positions. Past the end it repeats the last.
fn vector_index(work: Work, position: u32, length: u32) -> u32 {
  return (work.sequence * length + min(position, length - 1u)) * params.heads + work.head;
}

fn lanes(vector: u32, part: u32) -> vec4u {
  return vector * SIZE + min(4u * part + vec4u(0u, 1u, 2u, 3u), vec4u(SIZE - 1u));
}

// Zeroes the lanes that pad SIZE up to a multiple of four.
fn trimmed(value: vec4f, part: u32) -> vec4f {
  return select(vec4f(), value, 4u * part + vec4u(0u, 1u, 2u, 3u) < vec4u(SIZE));
}

// Already scaled, so that its product with a key is the score.
fn query_part(vector: u32, part: u32) -> vec4f {
  let i = lanes(vector, part);
  return SCALE * trimmed(vec4f(q[i.x], q[i.y], q[i.z], q[i.w]), part);
}

fn key_part(vector: u32, part: u32) -> vec4f {
  let i = lanes(vector, part);
  return trimmed(vec4f(k[i.x], k[i.y], k[i.z], k[i.w]), part);
}

fn is_visible(work: Work, key: u32) -> bool {
  return key_facts[work.sequence * params.keys + key] > 0.0;
}

// What a key's weight, for any one query, adds to the loss through the mean weights.
fn mean_weight_gradient(work: Work, key: u32) -> f32 {
  return key_facts[(params.batch + work.head) * params.keys + key] / f32(params.batch * params.queries);
}
