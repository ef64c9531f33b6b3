// output[i] = Σⱼ (own[i]·values[j]) · ∂k(xᵢ, yⱼ)/∂xᵢ. With x and y swapped it serves y too.

@group(0) @binding(6) var<storage, read> own: array<f32>;

@compute @workgroup_size(64)
fn main(place: Place) {
  let row = take_point(place);
  var own_values: array<f32, CHANNELS>;
  for (var c = 0u; c < CHANNELS; c++) {
    own_values[c] = own[min(row, params.n - 1u) * CHANNELS + c];
  }
  var totals: array<f32, SIZE>;
  for (var start = 0u; start < params.m; start += TILE) {
    let count = load_tile(start, place.thread);
    for (var j = 0u; j < count; j++) {
      var factor = 0.0;
      for (var c = 0u; c < CHANNELS; c++) {
        factor += own_values[c] * value_tile[j * CHANNELS + c];
      }
      let squared = squared_distance(j);
      if (GAUSSIAN) {
        factor *= -2.0 * params.scale * exp(log_gaussian(j, squared));
      } else {
        // Where two points coincide their difference is zero, and so is what they add.
        factor *= inverseSqrt(max(squared, 1e-30));
      }
      for (var d = 0u; d < SIZE; d++) {
        totals[d] += factor * (point[d] - point_tile[j * SIZE + d]);
      }
    }
  }
  for (var d = 0u; d < SIZE && row < params.n; d++) {
    output[row * SIZE + d] = totals[d];
  }
}
