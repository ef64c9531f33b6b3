// output[i] = Σⱼ k(xᵢ, yⱼ)·values[j], where k is a Gaussian or the distance itself.

@compute @workgroup_size(64)
fn main(place: Place) {
  let row = take_point(place);
  var totals: array<f32, CHANNELS>;
  for (var start = 0u; start < params.m; start += TILE) {
    let count = load_tile(start, place.thread);
    for (var j = 0u; j < count; j++) {
      let squared = squared_distance(j);
      var kernel = sqrt(squared);
      if (GAUSSIAN) {
        kernel = exp(log_gaussian(j, squared));
      }
      for (var c = 0u; c < CHANNELS; c++) {
        totals[c] += kernel * value_tile[j * CHANNELS + c];
      }
    }
  }
  for (var c = 0u; c < CHANNELS && row < params.n; c++) {
    output[row * CHANNELS + c] = totals[c];
  }
}
