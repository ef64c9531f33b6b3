// Small functions that several kernels share.

const TAU = 6.283185307179586;

// (sin, cos) of an angle given in turns. WGSL's own sin and cos may be off by 2^-11, which would
// keep the engines from agreeing, so this is a Taylor series on a quarter turn, doubled once.
fn sin_cos_turns(turns: f32) -> vec2f {
  let x = (turns - round(turns)) * (TAU / 2.0);
  let q = x * x;
  let s = x * (1.0 - q / 6.0 * (1.0 - q / 20.0 * (1.0 - q / 42.0 * (1.0 - q / 72.0 * (1.0 - q / 110.0)))));
  let c = 1.0 - q / 2.0 * (1.0 - q / 12.0 * (1.0 - q / 30.0 * (1.0 - q / 56.0 * (1.0 - q / 90.0 * (1.0 - q / 132.0)))));
  return vec2f(2.0 * s * c, c * c - s * s);
}

// The clamp keeps exp finite: a shader may assume that infinities never occur.
fn sigmoid(x: vec4f) -> vec4f {
  return 1.0 / (1.0 + exp(-max(x, vec4f(-80.0))));
}

fn scramble(input: u32) -> u32 {
  var bits = (input ^ (input >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return bits ^ (bits >> 16u);
}

// 23 bits and a half, which f32 holds exactly. Never 0 or 1.
fn unit_interval(bits: u32) -> f32 {
  return (f32(bits >> 9u) + 0.5) / 8388608.0;
}

// Noise depends only on a key and a place. Its twin is in simd/noise.ts.
fn keyed_uniform(key: u32, index: u32) -> f32 {
  return unit_interval(scramble(scramble(index) ^ key));
}

fn keyed_normal(key: u32, index: u32) -> f32 {
  let first = scramble(scramble(index) ^ key);
  let second = scramble(first + key + 0x9e3779b9u);
  let radius = sqrt(max(0.0, -2.0 * log(unit_interval(first))));
  return radius * sin_cos_turns(unit_interval(second)).y;
}

fn counter_normal(seed: u32, stream: u32, index: u32) -> f32 {
  return keyed_normal(scramble(seed + scramble(stream)), index);
}

// A dispatch with more workgroups than one dimension allows is folded into two.
struct Place {
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) thread: u32,
}

fn group_index(group: vec3u, groups: vec3u) -> u32 {
  return group.y * groups.x + group.x;
}

// For kernels with one thread per item, in groups of 64.
fn item_index(place: Place) -> u32 {
  return 64u * group_index(place.group, place.groups) + place.thread;
}

fn groups_of(count: u32, size: u32) -> u32 {
  return (count + size - 1u) / size;
}
