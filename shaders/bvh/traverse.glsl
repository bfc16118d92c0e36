// Finds a ray's nearest triangle in the two-level tree: one over the instances in world space, and
// one for each mesh in its object space. shared_geometry.h has the layout.
#ifndef TRAVERSE_GLSL
#define TRAVERSE_GLSL

#include "bvh/node.glsl"
#include "common/status.glsl"

layout(std140, binding = UNIFORM_FOREST) uniform ForestBlock {
  Forest forest;
};

// An image, since llvmpipe inlines its loads and makes a call for each texelFetch.
layout(binding = IMAGE_RECORDS, rgba32ui) readonly uniform uimageBuffer record_texels;

Record load_record(int texel) {
  return Record(imageLoad(record_texels, texel), imageLoad(record_texels, texel + 1),
                imageLoad(record_texels, texel + 2));
}

Entrance load_entrance(uint link) {
  int texel =
      RECORD_TEXELS * int(forest.entrances) + ENTRANCE_TEXELS * int(link - forest.entrances);
  uvec4 head = imageLoad(record_texels, texel);
  Record rows = load_record(texel + 1);
  return Entrance(
      head.x, head.y, head.z, 0u,
      Affine(uintBitsToFloat(rows.a), uintBitsToFloat(rows.b), uintBitsToFloat(rows.c)));
}

// Of hits at the same t, the one that the rasterizer draws last counts as nearer, as it does there.
bool is_nearer(Hit a, Hit b) {
  bool later = a.instance > b.instance || (a.instance == b.instance && a.triangle > b.triangle);
  return a.t < b.t || (a.t == b.t && later);
}

// A ray through an edge meets the triangles on both sides of it, and yet crosses one surface. But
// if the first was only a hole, the second still counts.
bool is_behind(Hit hit, vec3 weights, Hit crossed, bool was_hole) {
  bool same_edge = largest(-weights) == 0.0 && hit.t - crossed.t <= exp2(-20.0) * abs(hit.t);
  bool same = hit.triangle == crossed.triangle || (same_edge && !was_hole);
  return is_nearer(crossed, hit) && !(same && hit.instance == crossed.instance);
}

// The siblings that wait for their turn, one entry for each level: a link and an order of three.
const int ORDER_BITS = 32 - LINK_BITS;
uint stack[STACK_SIZE];
int stack_top;

// The first of `entered`, or else of those on the stack. The rest of them wait there.
uint next_link(Siblings entered) {
  bool descends = entered.first != NO_LINK;
  uint entry = stack[stack_top - 1];
  Siblings siblings =
      descends ? entered : Siblings(entry >> ORDER_BITS, entry % (1u << ORDER_BITS));
  stack_top -= descends ? 0 : 1;
  uint slot = siblings.order & 3u;
  uint others = siblings.order >> 2;
  stack[stack_top] = siblings.first << ORDER_BITS | (others ^ slot);
  stack_top += others != 0u ? 1 : 0;
  return ++steps_taken < MOST_STEPS ? siblings.first + slot : NO_LINK;
}

// Follows links for as long as they lead to nodes in [first, end). `range` counts as `slabs` does.
uint descend(uint link, uint first, uint end, Slabs slabs, vec2 range) {
  // A plain while loop would cost llvmpipe one more turn, with every lane idle.
  if (link < first || link >= end) return link;
  do {
    Node node = node_of(load_record(RECORD_TEXELS * int(link)));
    link = next_link(entered_children(node, slabs, range.x, range.y));
  } while (link >= first && link < end);
  return link;
}

// What is looked for.
struct Query {
  Ray ray;
  Hit crossed;
  bool was_hole;
  bool any_blocker;
  vec2 start;  // the t that boxes are measured from, and `t_min` measured from there
};

vec2 range_before(Hit nearest, Query query) {
  return vec2(query.start.y, nearest.t - query.start.x);
}

// Brings `nearest` up to date with one instance's triangles, and gives the link after it.
uint walk_instance(Entrance entrance, Query query, inout Hit nearest) {
  Ray ray = to_object_space(query.ray, entrance.object_from_world);
  Slabs slabs = slabs_of(ray, query.start.x);
  RaySpace space = ray_space(ray);
  bool one_is_enough = query.any_blocker && (!HAS_SEE_THROUGH || entrance.opaque != 0u);
  uint link = entrance.root;
  do {
    // Neighbouring rays descend together, then test triangles together (Aila and Laine 2009).
    link = descend(link, forest.mesh_nodes, forest.top_nodes, slabs, range_before(nearest, query));
    if (link >= forest.mesh_nodes) continue;
    do {
      Crossing crossing = cross_triangle(space, corners_of(load_record(RECORD_TEXELS * int(link))));
      Hit hit = Hit(entrance.instance, link, crossing.t);
      bool ahead =
          hit.t >= ray.t_min && (!(HAS_SEE_THROUGH || CULL != 0) ||
                                 is_behind(hit, crossing.weights, query.crossed, query.was_hole));
      if (crossing.inside && ahead &&
          (nearest.instance == NOTHING ? hit.t <= nearest.t : is_nearer(hit, nearest))) {
        nearest = hit;
        if (one_is_enough) stack_top = 1;
      }
      link = next_link(Siblings(NO_LINK, 0u));
    } while (link < forest.mesh_nodes);
  } while (link < forest.top_nodes);
  return link;
}

// The nearest triangle behind `crossed`, whatever its material. With `any_blocker`, any opaque
// triangle may come back instead.
Hit traverse(Ray ray, Hit crossed, bool was_hole, bool any_blocker) {
  // An orthographic camera's rays may start behind the eye, but nothing lies beyond the forest.
  float reach = (forest.reach + largest(abs(ray.origin))) / largest(abs(ray.direction));
  float start = clamp(ray.t_min, -reach, 0.0);
  Query query =
      Query(ray, crossed, was_hole, any_blocker, vec2(start, abs(max(ray.t_min - start, 0.0))));
  Slabs slabs = slabs_of(ray, start);

  Hit nearest = Hit(NOTHING, NOTHING, ray.t_max);
  stack[0] = NO_LINK << ORDER_BITS;
  stack_top = 1;
  uint link = forest.root;
  do {
    if (MANY_INSTANCES != 0) {
      link = descend(link, forest.top_nodes, forest.entrances, slabs, range_before(nearest, query));
    }
    if (link != NO_LINK) link = walk_instance(load_entrance(link), query, nearest);
  } while (MANY_INSTANCES != 0 && link != NO_LINK);
  return nearest;
}

Hit traverse(Ray ray, Hit crossed, bool any_blocker) {
  return traverse(ray, crossed, false, any_blocker);
}

#endif
