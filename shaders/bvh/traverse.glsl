// Finds a ray's nearest triangle in the two-level BVH: a TLAS over the instances in world space,
// and a BLAS for each mesh in its object space. layout.h has the layout.
#ifndef TRAVERSE_GLSL
#define TRAVERSE_GLSL

#include "bvh/node.glsl"
#include "common/status.glsl"

#ifndef WIDE_LINKS
#define WIDE_LINKS 0
#endif

layout(std140, binding = UNIFORM_ACCEL) uniform AccelBlock {
  AccelHeader accel;
};

#if RECORD_PAGES == 1
// An image, since llvmpipe inlines its loads and makes a call for each texelFetch.
layout(binding = IMAGE_RECORDS, rgba32ui) readonly uniform uimageBuffer record_texels;
#define load_record_texel(index) imageLoad(record_texels, index)
#else
#define load_record_texel fetch_record_texel
#endif

Record load_record(int texel) {
  return Record(load_record_texel(texel), load_record_texel(texel + 1),
                load_record_texel(texel + 2));
}

bool is_hidden_twin(Record triangle, bool front) {
  return HAS_TWINS != 0 && !front && (triangle.a.w & TWIN_BIT) != 0u;
}

TlasInstance load_tlas_instance(uint link) {
  int texel = RECORD_TEXELS * int(accel.tlas_instances) +
              TLAS_INSTANCE_TEXELS * int(link - accel.tlas_instances);
  uvec4 head = load_record_texel(texel);
  Record rows = load_record(texel + 1);
  return TlasInstance(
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
bool is_behind(Hit hit, vec3 barycentrics, Hit crossed, bool was_hole) {
  bool same_edge = largest(-barycentrics) == 0.0 && hit.t - crossed.t <= exp2(-20.0) * abs(hit.t);
  bool same = hit.triangle == crossed.triangle || (same_edge && !was_hole);
  return is_nearer(crossed, hit) && !(same && hit.instance == crossed.instance);
}

// The siblings that wait for their turn, one entry for each level: a link and an order of three.
#if WIDE_LINKS
#define StackEntry Siblings
#define packed_siblings(siblings) (siblings)
#define unpacked_siblings(entry) (entry)
#else
#define StackEntry uint
uint packed_siblings(Siblings siblings) {
  return siblings.first << 6 | siblings.order;
}
// The signed shift gives NO_LINK its top bits back.
Siblings unpacked_siblings(uint entry) {
  return Siblings(uint(int(entry) >> 6), entry & 63u);
}
#endif

StackEntry stack[STACK_SIZE];
int stack_top;

void start_walk() {
  stack[0] = packed_siblings(NO_SIBLINGS);
  stack_top = 1;
}

// The first of `entered`, or else of those on the stack. The rest of them wait there.
uint next_link(Siblings entered) {
  bool descends = entered.first != NO_LINK;
  Siblings waiting = unpacked_siblings(stack[stack_top - 1]);
  Siblings siblings = descends ? entered : waiting;
  stack_top -= descends ? 0 : 1;
  Siblings later = later_siblings(siblings);
  stack[stack_top] = packed_siblings(later);
  stack_top += later.first != NO_LINK ? 1 : 0;
  return ++steps_taken < MOST_STEPS ? first_link(siblings) : NO_LINK;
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
uint traverse_blas(TlasInstance tlas_instance, Query query, inout Hit nearest) {
  Ray ray = to_object_space(query.ray, tlas_instance.instance, tlas_instance.object_from_world);
  Slabs slabs = slabs_of(ray, query.start.x);
  RaySpace space = ray_space(ray);
  bool one_is_enough = query.any_blocker && (!HAS_SEE_THROUGH || tlas_instance.opaque != 0u);
  uint link = tlas_instance.root;
  do {
    // Neighbouring rays descend together, then test triangles together (Aila and Laine 2009).
    link = descend(link, accel.blas_nodes, accel.tlas_nodes, slabs, range_before(nearest, query));
    if (link >= accel.blas_nodes) continue;
    do {
      Record triangle = load_record(RECORD_TEXELS * int(link));
      Intersection intersection = intersect_triangle(space, corners_of(triangle));
      Hit hit = Hit(tlas_instance.instance, link, intersection.t);
      bool ahead = hit.t >= ray.t_min && !is_hidden_twin(triangle, intersection.front) &&
                   (!(HAS_SEE_THROUGH || CULL != 0) ||
                    is_behind(hit, intersection.barycentrics, query.crossed, query.was_hole));
      if (intersection.inside && ahead &&
          (nearest.instance == NOTHING ? hit.t <= nearest.t : is_nearer(hit, nearest))) {
        nearest = hit;
        if (one_is_enough) stack_top = 1;
      }
      link = next_link(NO_SIBLINGS);
    } while (link < accel.blas_nodes);
  } while (link < accel.tlas_nodes);
  return link;
}

// The nearest triangle behind `crossed`, whatever its material. With `any_blocker`, any opaque
// triangle may come back instead.
Hit traverse(Ray ray, Hit crossed, bool was_hole, bool any_blocker) {
  // An orthographic camera's rays may start behind the eye, but nothing lies beyond the TLAS.
  float reach = (accel.reach + largest(abs(ray.origin))) / largest(abs(ray.direction));
  float start = clamp(ray.t_min, -reach, 0.0);
  Query query =
      Query(ray, crossed, was_hole, any_blocker, vec2(start, abs(max(ray.t_min - start, 0.0))));
  Slabs slabs = slabs_of(ray, start);

  Hit nearest = Hit(NOTHING, NOTHING, ray.t_max);
  start_walk();
  uint link = accel.root;
  do {
    if (MANY_INSTANCES != 0) {
      link = descend(link, accel.tlas_nodes, accel.tlas_instances, slabs,
                     range_before(nearest, query));
    }
    if (link != NO_LINK) link = traverse_blas(load_tlas_instance(link), query, nearest);
  } while (MANY_INSTANCES != 0 && link != NO_LINK);
  return nearest;
}

Hit traverse(Ray ray, Hit crossed, bool any_blocker) {
  return traverse(ray, crossed, false, any_blocker);
}

#endif
