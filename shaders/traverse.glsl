// Finds a ray's nearest triangle in the two-level tree: one over the instances in world space, and
// one for each mesh in its object space.
#ifndef TRAVERSE_GLSL
#define TRAVERSE_GLSL

#include "geometry.glsl"

layout(binding = UNIT_TOP_NODES) uniform usamplerBuffer top_node_texels;
layout(binding = UNIT_NODES) uniform usamplerBuffer node_texels;

// A ray made ready for boxes: a plane at x is met at t = x * scale + bias.
struct Slabs {
  vec3 scale;
  vec3 low_bias;
  vec3 high_bias;
};

Slabs slabs_of(Ray ray) {
  float tiny = 1e-12 * largest(abs(ray.direction));  // keeps infinities and NaNs out
  vec3 scale = 1.0 / mix(ray.direction, vec3(tiny), lessThan(abs(ray.direction), vec3(tiny)));
  float padding = BOX_PADDING * largest(abs(ray.origin));
  return Slabs(scale, -(ray.origin + padding) * scale, -(ray.origin - padding) * scale);
}

NodeChild load_child(usamplerBuffer nodes, int node, int side) {
  uvec4 low = texelFetch(nodes, 4 * node + 2 * side);
  uvec4 high = texelFetch(nodes, 4 * node + 2 * side + 1);
  return NodeChild(uintBitsToFloat(low.xyz), int(low.w), uintBitsToFloat(high.xyz), 0);
}

// Where the ray enters (x) and leaves (y) the box, within `range`. It misses if x > y.
vec2 span_in_box(NodeChild box, Slabs slabs, vec2 range) {
  vec3 at_low = box.low * slabs.scale + slabs.low_bias;
  vec3 at_high = box.high * slabs.scale + slabs.high_bias;
  vec3 enter = min(at_low, at_high);
  vec3 leave = max(at_low, at_high);
  return vec2(max(max(enter.x, enter.y), max(enter.z, range.x)),
              min(min(leave.x, leave.y), min(leave.z, range.y)));
}

// The links that wait for their turn. Each tree's walk starts by pushing NO_LINK, and ends when
// that comes back.
int stack[STACK_SIZE];
int stack_top;

// The next link after an inner node: its nearer child that the ray enters, or else the stack's top.
int visit(usamplerBuffer nodes, int node, Slabs slabs, vec2 range) {
  NodeChild left = load_child(nodes, node, 0);
  NodeChild right = load_child(nodes, node, 1);
  vec2 in_left = span_in_box(left, slabs, range);
  vec2 in_right = span_in_box(right, slabs, range);
  bool enters_left = in_left.x <= in_left.y;
  bool enters_right = in_right.x <= in_right.y;
  bool left_first = enters_left && (!enters_right || in_left.x <= in_right.x);
  if (enters_left && enters_right) stack[stack_top++] = left_first ? right.link : left.link;
  if (!enters_left && !enters_right) return stack[--stack_top];
  return left_first ? left.link : right.link;
}

// Of hits at the same t, the one that the rasterizer draws last counts as nearer, as it does there.
bool is_nearer(Hit a, Hit b) {
  bool later = a.instance > b.instance || (a.instance == b.instance && a.triangle > b.triangle);
  return a.t < b.t || (a.t == b.t && later);
}

bool is_behind(Hit hit, Hit crossed) {
  bool same = hit.instance == crossed.instance && hit.triangle == crossed.triangle;
  return is_nearer(crossed, hit) && !same;
}

// Brings `nearest` up to date with one instance's triangles.
void walk_instance(Ray world_ray, uint index, Hit crossed, bool any_blocker, inout Hit nearest) {
  Instance instance = load_instance(index);
  Ray ray = to_object_space(world_ray, instance);
  Slabs slabs = slabs_of(ray);
  RaySpace space = ray_space(ray);
  bool one_is_enough = any_blocker && (!HAS_SEE_THROUGH || instance.opaque != 0u);

  stack[stack_top++] = NO_LINK;
  int link = instance.root;
  do {
    // Neighbouring rays descend together, then test triangles together (Aila and Laine 2009).
    while (link >= 0) link = visit(node_texels, link, slabs, vec2(ray.t_min, nearest.t));
    if (link == NO_LINK) break;
    uint triangle = uint(~link) / uint(LEAF_STRIDE);
    uint last = triangle + uint(~link) % uint(LEAF_STRIDE);
    do {
      Crossing crossing = cross_triangle(space, load_triangle(triangle));
      Hit hit = Hit(index, triangle, crossing.t);
      bool ahead =
          hit.t >= ray.t_min && (!(HAS_SEE_THROUGH || CULL != 0) || is_behind(hit, crossed));
      if (crossing.inside && ahead &&
          (nearest.instance == NOTHING ? hit.t <= nearest.t : is_nearer(hit, nearest))) {
        nearest = hit;
      }
    } while (triangle++ < last);
    link = stack[--stack_top];
    if (one_is_enough && nearest.instance == index) {
      link = stack[0] = NO_LINK;  // ends the walk over the instances too
      stack_top = 1;
    }
  } while (link != NO_LINK);
}

// The nearest triangle behind `crossed`, whatever its material. With `any_blocker`, any opaque
// triangle may come back instead.
Hit traverse(Ray ray, Hit crossed, bool any_blocker) {
  Hit nearest = Hit(NOTHING, NOTHING, ray.t_max);
  Slabs slabs = slabs_of(ray);
  stack_top = 0;
  stack[stack_top++] = NO_LINK;
  int link = pass.top_root;
  do {
    while (link >= 0) link = visit(top_node_texels, link, slabs, vec2(ray.t_min, nearest.t));
    if (link == NO_LINK) break;
    walk_instance(ray, uint(~link) / uint(LEAF_STRIDE), crossed, any_blocker, nearest);
    link = stack[--stack_top];
  } while (link != NO_LINK);
  return nearest;
}

#endif
