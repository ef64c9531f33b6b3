// output[i] = log Σⱼ exp(offsetⱼ − scale·‖xᵢ − yⱼ‖²): half a Sinkhorn iteration, safe at any scale.

@compute @workgroup_size(64)
fn main(place: Place) {
  let row = take_point(place);
  var largest = -1e30;
  var total = 0.0;
  for (var start = 0u; start < params.m; start += TILE) {
    let count = load_tile(start, place.thread);
    for (var j = 0u; j < count; j++) {
      let term = log_gaussian(j, squared_distance(j));
      let smaller = exp(-min(abs(term - largest), 80.0));
      total = select(total + smaller, total * smaller + 1.0, term > largest);
      largest = max(largest, term);
    }
  }
  if (row < params.n) {
    output[row] = largest + log(total);
  }
}
