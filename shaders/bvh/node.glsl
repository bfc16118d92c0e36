// Which of a node's children a ray enters, and in what order.
#ifndef NODE_GLSL
#define NODE_GLSL

#include "bvh/geometry.glsl"

struct Record {
  uvec4 a, b, c;
};

Node node_of(Record record) {
  return Node(uintBitsToFloat(record.a.xyz), record.a.w, record.b.xyz, record.b.w, record.c.xyz,
              record.c.w);
}

mat3 corners_of(Record record) {
  return mat3(uintBitsToFloat(record.a.xyz), uintBitsToFloat(record.b.xyz),
              uintBitsToFloat(record.c.xyz));
}

// Rays made ready for boxes: they meet a plane at x no sooner than x * enter_scale + enter_bias and
// no later than x * leave_scale + leave_bias, counted from t = `start`.
struct Slabs {
  vec3 enter_scale;
  vec3 leave_scale;
  vec3 enter_bias;
  vec3 leave_bias;
};

vec3 finite_inverse(vec3 direction) {
  float tiny = 1e-12 * largest(abs(direction));  // keeps infinities and NaNs out
  return 1.0 / mix(direction, vec3(tiny), lessThan(abs(direction), vec3(tiny)));
}

Slabs slabs_of(Ray ray, float start) {
  vec3 scale = finite_inverse(ray.direction);
  vec3 padding = BOX_PADDING * (largest(abs(ray.origin)) * abs(scale) + abs(start));
  vec3 bias = -ray.origin * scale - start;
  return Slabs(scale, scale, bias - padding, bias + padding);
}

vec3 grid_step(Node node) {
  return uintBitsToFloat(uvec3(node.steps << 23, node.steps << 15, node.steps << 7) & 0x7f800000u);
}

// Up to four children of one node. `order` has two bits for each: the first one's slot, then each
// slot XOR the one before it, which is never 0, so 0 ends the list.
struct Siblings {
  uint first;  // the link to slot 0; NO_LINK if there are none
  uint order;
};

const Siblings NO_SIBLINGS = Siblings(NO_LINK, 0u);

uint first_link(Siblings siblings) {
  return siblings.first + (siblings.order & 3u);
}

Siblings later_siblings(Siblings siblings) {
  uint others = siblings.order >> 2;
  return Siblings(others != 0u ? siblings.first : NO_LINK, others ^ (siblings.order & 3u));
}

// Where the ray meets one plane of each child, as a float's bits. Floats that are not negative sort
// as their bits do, and the min and max of integers spend no time on NaNs.
ivec4 meet_planes(uint bytes, float per_step, float at_origin) {
  ivec4 steps = ivec4(uvec4(bytes, bytes >> 8, bytes >> 16, bytes >> 24) & 255u);
  return floatBitsToInt(vec4(steps) * per_step + at_origin);
}

void put_in_order(inout uint a, inout uint b) {
  uint lesser = min(a, b);
  b = max(a, b);
  a = lesser;
}

const uint MISSED = ~0u;

// A key is a distance with the child's slot in its last two bits, or MISSED.
Siblings sorted_siblings(uint first, uvec4 keys) {
  put_in_order(keys.x, keys.y);
  put_in_order(keys.z, keys.w);
  put_in_order(keys.x, keys.z);
  put_in_order(keys.y, keys.w);
  put_in_order(keys.y, keys.z);
  uvec3 changes = mix((keys.xyz ^ keys.yzw) & 3u, uvec3(0u), equal(keys.yzw, uvec3(MISSED)));
  return Siblings(keys.x != MISSED ? first : NO_LINK,
                  (keys.x & 3u) | changes.x << 2 | changes.y << 4 | changes.z << 6);
}

// Those that the ray enters between `from`, which must not be negative, and `to`, nearest first.
Siblings entered_children(Node node, Slabs slabs, float from, float to) {
  vec3 enter_step = grid_step(node) * slabs.enter_scale;
  vec3 leave_step = grid_step(node) * slabs.leave_scale;
  vec3 enter_at = node.origin * slabs.enter_scale + slabs.enter_bias;
  vec3 leave_at = node.origin * slabs.leave_scale + slabs.leave_bias;
  bvec3 backward = lessThan(slabs.enter_scale, vec3(0.0));
  uvec3 front = mix(node.low, node.high, backward);
  uvec3 back = mix(node.high, node.low, backward);
  ivec4 enter = max(max(meet_planes(front.x, enter_step.x, enter_at.x),
                        meet_planes(front.y, enter_step.y, enter_at.y)),
                    max(meet_planes(front.z, enter_step.z, enter_at.z), floatBitsToInt(from)));
  ivec4 leave = min(min(meet_planes(back.x, leave_step.x, leave_at.x),
                        meet_planes(back.y, leave_step.y, leave_at.y)),
                    min(meet_planes(back.z, leave_step.z, leave_at.z), floatBitsToInt(to)));

  const uvec4 slots = uvec4(0, 1, 2, 3);
  uvec4 keys = mix(uvec4(MISSED), (uvec4(enter) & ~3u) | slots, lessThanEqual(enter, leave));
  keys = mix(uvec4(MISSED), keys, lessThan(slots, uvec4(node.children)));
  return sorted_siblings(node.first_child, keys);
}

#endif
