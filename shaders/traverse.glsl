// Finds a ray's nearest triangle in the two-level tree: one over the instances in world space, and
// one for each mesh in its object space. shared_geometry.h has the layout.
#ifndef TRAVERSE_GLSL
#define TRAVERSE_GLSL

#include "node.glsl"

#ifndef MANY_INSTANCES
#define MANY_INSTANCES 1
#endif

layout(std140, binding = UNIFORM_FOREST) uniform ForestBlock {
  Forest forest;
};

// An image, since llvmpipe inlines its loads and makes a call for each texelFetch.
layout(binding = IMAGE_RECORDS, rgba32ui) readonly restrict uniform uimageBuffer record_texels;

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

// The siblings that wait for their turn, one entry for each level.
uint stack[STACK_SIZE];
int stack_top;

// The first of `entered`, or else of those on the stack. The rest of them wait there.
uint next_link(Siblings entered) {
  bool any = entered.first != NO_LINK;
  uint entry = stack[stack_top - 1];
  Siblings siblings = any ? entered : Siblings(entry >> 6, entry & 63u);
  stack_top -= any ? 0 : 1;
  uint slot = siblings.order & 3u;
  uint others = siblings.order >> 2;
  stack[stack_top] = siblings.first << 6 | (others ^ slot);
  stack_top += others != 0u ? 1 : 0;
  return siblings.first + slot;
}

// The nearest triangle behind `crossed`, whatever its material. With `any_blocker`, any opaque
// triangle may come back instead.
Hit traverse(Ray ray, Hit crossed, bool was_hole, bool any_blocker) {
  Hit nearest = Hit(NOTHING, NOTHING, ray.t_max);
  // An orthographic camera's rays may start behind the eye, but nothing lies beyond the forest.
  float reach = (forest.reach + largest(abs(ray.origin))) / largest(abs(ray.direction));
  float start = clamp(ray.t_min, -reach, 0.0);
  float from = abs(max(ray.t_min - start, 0.0));
  Slabs in_world = slabs_of(ray, start);
  Slabs in_object = in_world;
  RaySpace space = ray_space(ray);
  uint instance = NOTHING;
  bool one_is_enough = false;
  stack[0] = NO_LINK << 6;
  stack_top = 1;
  uint link = forest.root;
  do {
    if (link >= forest.entrances && link != NO_LINK) {
      Entrance entrance = load_entrance(link);
      Ray local = to_object_space(ray, entrance.object_from_world);
      in_object = slabs_of(local, start);
      space = ray_space(local);
      instance = entrance.instance;
      one_is_enough = any_blocker && (!HAS_SEE_THROUGH || entrance.opaque != 0u);
      link = entrance.root;
    }
    // Nodes and triangles take turns in one loop, so that no ray waits for its neighbours.
    if (link >= forest.entrances) continue;
    do {
      Record record = load_record(RECORD_TEXELS * int(link));
      Siblings entered = Siblings(NO_LINK, 0u);
      if (link >= forest.mesh_nodes) {
        Slabs slabs = MANY_INSTANCES != 0 && link >= forest.top_nodes ? in_world : in_object;
        entered = entered_children(node_of(record), slabs, from, nearest.t - start);
      } else {
        Crossing crossing = cross_triangle(space, corners_of(record));
        Hit hit = Hit(instance, link, crossing.t);
        bool ahead = hit.t >= ray.t_min && (!(HAS_SEE_THROUGH || CULL != 0) ||
                                            is_behind(hit, crossing.weights, crossed, was_hole));
        if (crossing.inside && ahead &&
            (nearest.instance == NOTHING ? hit.t <= nearest.t : is_nearer(hit, nearest))) {
          nearest = hit;
          if (one_is_enough) stack_top = 1;
        }
      }
      link = next_link(entered);
    } while (link < forest.entrances);
  } while (MANY_INSTANCES != 0 && link != NO_LINK);
  return nearest;
}

Hit traverse(Ray ray, Hit crossed, bool any_blocker) {
  return traverse(ray, crossed, false, any_blocker);
}

#endif
