// A loop of loops.wgsl over the entries of a matrix product, which it works on before they are stored.

// The first entry of each matrix, and its strides along its two axes.
var<private> a_place: vec3i;
var<private> b_place: vec3i;
var<private> a_along_k: bool;
var<private> b_along_k: bool;

fn a_at(row: u32, k: u32) -> f32 {
  return arena[dot(a_place, vec3i(1, i32(row), i32(k)))];
}

fn b_at(k: u32, column: u32) -> f32 {
  return arena[dot(b_place, vec3i(1, i32(k), i32(column)))];
}

// An operand is its address and its strides along the batch and both axes.
fn operand(at: i32, batch: i32) -> vec3i {
  return vec3i(table[at] + batch * table[at + 1], table[at + 2], table[at + 3]);
}

fn run_product(record: i32, group: u32, thread: u32) {
  // m, k and n, and then the two operands.
  let at = table[record + PRODUCT];
  let size = vec2u(u32(table[at]), u32(table[at + 2]));
  let batch = group / tile_count(size);
  a_place = operand(at + 3, i32(batch));
  b_place = operand(at + 7, i32(batch));
  a_along_k = a_place.z == 1;
  b_along_k = b_place.y == 1;
  let corner = tile_corner(group % tile_count(size), size);
  let block = tile_product(corner, size, u32(table[at + 1]), thread);
  let first = block_corner(corner, thread);
  let last = min(first + 4u, size);
  for (var row = first.x; row < last.x; row++) {
    for (var column = first.y; column < last.y; column++) {
      let place = i32((batch * size.x + row) * size.y + column);
      product_point(table[record + KIND], record + ADDRESSES, place, block[row - first.x][column - first.y]);
    }
  }
}
