// A 32 × 32 tile of A·B by 64 threads, each of which keeps a 4 × 4 block in registers.
//
// The including kernel gives `a_at(row, k)` and `b_at(k, column)`, and says with `a_along_k` and
// `b_along_k` which way each runs in memory, so that neighbouring threads load neighbouring values.

const TILE = 32u;
// Some drivers take time to compile in proportion to the workgroup's memory, so it is small.
const DEPTH = 8u;

// For each k, the tile's 32 rows of A, and its 32 columns of B, in fours.
var<workgroup> a_tile: array<vec4f, DEPTH * 8u>;
var<workgroup> b_tile: array<vec4f, DEPTH * 8u>;

// (k, four) that a thread loads.
fn load_place(thread: u32, along_k: bool) -> vec2u {
  return select(vec2u(thread / 8u, thread % 8u), vec2u(thread % DEPTH, thread / DEPTH), along_k);
}

// Places past the edge repeat the last one. Their products are never stored.
fn four_from(first: u32, count: u32) -> vec4u {
  return min(first + vec4u(0u, 1u, 2u, 3u), vec4u(count - 1u));
}

// The row and column at which a thread's block begins.
fn block_corner(tile_corner: vec2u, thread: u32) -> vec2u {
  return tile_corner + 4u * vec2u(thread / 8u, thread % 8u);
}

// Sums over k up to `end`. Element r of the result is row r of the thread's block.
fn tile_product(corner: vec2u, size: vec2u, end: u32, thread: u32) -> mat4x4f {
  var row0 = vec4f();
  var row1 = vec4f();
  var row2 = vec4f();
  var row3 = vec4f();
  for (var start = 0u; start < end; start += DEPTH) {
    let depth = min(DEPTH, end - start);
    let a = load_place(thread, a_along_k);
    if (a.x < depth) {
      let i = four_from(corner.x + 4u * a.y, size.x);
      let k = start + a.x;
      a_tile[a.x * 8u + a.y] = vec4f(a_at(i.x, k), a_at(i.y, k), a_at(i.z, k), a_at(i.w, k));
    }
    let b = load_place(thread, b_along_k);
    if (b.x < depth) {
      let j = four_from(corner.y + 4u * b.y, size.y);
      let k = start + b.x;
      b_tile[b.x * 8u + b.y] = vec4f(b_at(k, j.x), b_at(k, j.y), b_at(k, j.z), b_at(k, j.w));
    }
    workgroupBarrier();
    if (all(block_corner(corner, thread) < size)) {
      for (var k = 0u; k < depth; k++) {
        let a = a_tile[k * 8u + thread / 8u];
        let b = b_tile[k * 8u + thread % 8u];
        row0 += a.x * b;
        row1 += a.y * b;
        row2 += a.z * b;
        row3 += a.w * b;
      }
    }
    workgroupBarrier();
  }
  return mat4x4f(row0, row1, row2, row3);
}

fn tile_count(size: vec2u) -> u32 {
  return groups_of(size.x, TILE) * groups_of(size.y, TILE);
}

fn tile_corner(tile: u32, size: vec2u) -> vec2u {
  let across = groups_of(size.y, TILE);
  return TILE * vec2u(tile / across, tile % across);
}
