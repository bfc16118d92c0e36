// Walks the BVH once for 16 neighbouring rays: each box is tested against the beam that holds them,
// and each triangle against every ray. The tests are traverse.glsl's, and so are the hits.
//
// It pays on a software driver, which fetches nodes and keeps the stack one lane at a time.
#ifndef BEAM_GLSL
#define BEAM_GLSL

#include "bvh/beam_bounds.glsl"
#include "bvh/traverse.glsl"

const int BEAM_RAYS = BEAM_SIDE * BEAM_SIDE;

// Compilers leave long loops rolled, and an array with a variable index lives in memory.
// clang-format off
#define FOR_RAY(index, statement) { const int i = index; statement; }
#define FOR_ROW(first, statement) FOR_RAY(first, statement) FOR_RAY(first + 1, statement) \
                                  FOR_RAY(first + 2, statement) FOR_RAY(first + 3, statement)
#define FOR_EACH_RAY(statement) { FOR_ROW(0, statement) FOR_ROW(4, statement) \
                                  FOR_ROW(8, statement) FOR_ROW(12, statement) }
// clang-format on

Ray beam_rays[BEAM_RAYS];  // their directions are unit length
Hit beam_hits[BEAM_RAYS];  // only `triangle` tells a miss

// The triangle of a ray whose nearest two hits have the same t. A single ray must choose.
const uint TIED = NOTHING - 1u;

// ---- When to leave the work to single rays ----

// In the time of one node. By the end of the budget, single rays would have been done.
const int BEAM_BUDGET = 600;
const int TRIANGLE_STEPS = 3;
const int INSTANCE_STEPS = 6;

void give_up_if(bool hopeless) {
  if (hopeless) steps_taken = BEAM_BUDGET;
}

uint next_link_in_budget(Siblings entered) {
  uint link = next_link(entered);
  return steps_taken < BEAM_BUDGET ? link : NO_LINK;
}

// ---- Boxes ----

// The t that boxes are measured from; and from there, the nearest t_min and the farthest hit.
float beam_start;
vec2 beam_range;

void shorten_beam() {
  int farthest = 0;
  FOR_EACH_RAY(farthest = max(farthest, floatBitsToInt(beam_hits[i].t - beam_start)));
  beam_range.y = intBitsToFloat(farthest);
}

Siblings children_in_beam(uint link, Beam beam) {
  Node node = node_of(load_record(RECORD_TEXELS * int(link)));
  vec2 range = beam_range * beam.stretch;
  Siblings entered = entered_children(node, beam.slabs, range.x, range.y);
  // Where the beam is half again as wide as a whole node, triangles are smaller than pixels.
  float size = 255.0 * largest(grid_step(node));
  bool fine = 1.5 * size < dot(beam.width, vec4(node.origin, 1.0));
  give_up_if(fine && entered.first != NO_LINK);
  return entered;
}

// The triangles that wait to be tested, of two leaves at most. llvmpipe takes a step through the
// nodes after each triangle whether a lane needs it or not, so the lane looks ahead with it (Aila
// and Laine 2009).
Siblings leaf, next_leaf;

// Follows `link` until there is a triangle to test, or to the end of the BLAS.
void find_leaf(inout uint link, Beam beam) {
  if (link >= accel.tlas_nodes || next_leaf.first != NO_LINK) return;
  do {
    Siblings entered = children_in_beam(link, beam);
    if (entered.first < accel.blas_nodes) {
      next_leaf = leaf.first != NO_LINK ? entered : NO_SIBLINGS;
      leaf = leaf.first != NO_LINK ? leaf : entered;
      entered = NO_SIBLINGS;
    }
    link = next_link_in_budget(entered);
  } while (link < accel.tlas_nodes && leaf.first == NO_LINK);
}

uint take_triangle() {
  uint link = first_link(leaf);
  leaf = later_siblings(leaf);
  if (leaf.first == NO_LINK) {
    leaf = next_leaf;
    next_leaf = NO_SIBLINGS;
  }
  return link;
}

// ---- Triangles ----

// Each ray's, with the axes already turned, so that a triangle is turned once for all of them.
RaySpace beam_spaces[BEAM_RAYS];

RaySpace join_beam(Ray ray, RaySpace axes, inout Spread spread) {
  RaySpace own = ray_space(ray);
  give_up_if(own.along_x != axes.along_x || (!own.along_x && own.along_y != axes.along_y));
  include_ray(spread, axes, ray, beam_start);
  vec3 shear = shear_of(turn_axes(axes, ray.direction));
  return RaySpace(turn_axes(axes, ray.origin), false, false, shear);
}

// Selects, since llvmpipe makes slow code of long conditions.
void keep_if_nearer(Intersection found, float t_min, Record record, uint instance, uint triangle,
                    inout Hit nearest) {
  float t = found.inside && !is_hidden_twin(record, found.front) ? found.t : 2.0 * CAMERA_ENDLESS;
  t = t >= t_min ? t : 2.0 * CAMERA_ENDLESS;
  bool nearer = t < nearest.t;
  nearest.triangle = nearer ? triangle : t == nearest.t ? TIED : nearest.triangle;
  nearest.instance = nearer || MANY_INSTANCES == 0 ? instance : nearest.instance;
  nearest.t = nearer ? t : nearest.t;
}

// Brings `beam_hits` up to date with one instance's triangles, and gives the link after it.
uint traverse_blas_with_beam(TlasInstance placed) {
  Ray rays[BEAM_RAYS];
  FOR_EACH_RAY(rays[i] = to_object_space(beam_rays[i], placed.instance, placed.object_from_world));
  RaySpace axes = ray_space(rays[0]);
  Spread spread = NO_SPREAD;
  FOR_EACH_RAY(beam_spaces[i] = join_beam(rays[i], axes, spread));
  Beam beam = beam_of(spread, axes, beam_start);
  give_up_if(!beam.holds);
  steps_taken += INSTANCE_STEPS;

  uint link = placed.root;
  leaf = next_leaf = NO_SIBLINGS;
  find_leaf(link, beam);
  if (leaf.first == NO_LINK) return link;
  do {
    uint triangle = take_triangle();
    Record record = load_record(RECORD_TEXELS * int(triangle));
    mat3 corners = corners_of(record);
    for (int k = 0; k < 3; ++k) corners[k] = turn_axes(axes, corners[k]);
    FOR_EACH_RAY(keep_if_nearer(intersect_triangle(beam_spaces[i], corners), beam_rays[i].t_min,
                                record, placed.instance, triangle, beam_hits[i]));
    shorten_beam();
    steps_taken += TRIANGLE_STEPS;
    find_leaf(link, beam);
  } while (leaf.first != NO_LINK);
  return link;
}

// ---- The walk ----

void start_beam() {
  float t_min = CAMERA_ENDLESS;
  vec3 origins = vec3(0.0);
  FOR_EACH_RAY(t_min = min(t_min, beam_rays[i].t_min));
  FOR_EACH_RAY(origins = max(origins, abs(beam_rays[i].origin)));
  // As in `traverse`. A unit direction's largest component is above a half.
  beam_start = FROM_EYE != 0 ? 0.0 : clamp(t_min, -2.0 * (accel.reach + largest(origins)), 0.0);
  give_up_if(FROM_EYE != 0 && t_min < 0.0);
  FOR_EACH_RAY(beam_hits[i] = Hit(NOTHING, NOTHING, beam_rays[i].t_max));
  beam_range.x = abs(max(t_min - beam_start, 0.0));
  shorten_beam();
  start_walk();
}

// Fills `beam_hits` with the nearest triangle of each of `beam_rays`, whatever its material. False
// if they form no beam, or if single rays would be faster: then the hits mean nothing.
bool traverse_beam() {
  start_beam();
  RaySpace axes = ray_space(beam_rays[0]);
  Spread spread = NO_SPREAD;
  FOR_EACH_RAY(include_ray(spread, axes, beam_rays[i], beam_start));
  Beam beam = beam_of(spread, axes, beam_start);
  give_up_if(MANY_INSTANCES != 0 && !beam.holds);

  uint link = accel.root;
  do {
    if (MANY_INSTANCES != 0 && link < accel.tlas_instances) {
      do {
        link = next_link_in_budget(children_in_beam(link, beam));
      } while (link < accel.tlas_instances);
    }
    if (link != NO_LINK) link = traverse_blas_with_beam(load_tlas_instance(link));
  } while (MANY_INSTANCES != 0 && link != NO_LINK);
  return steps_taken < BEAM_BUDGET;
}

#endif
