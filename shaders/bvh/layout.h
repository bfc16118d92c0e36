// The layout of the uploaded BVHs, triangles and instances. C++ and GLSL both compile this file.
#ifndef RAYSTER_BVH_LAYOUT_H
#define RAYSTER_BVH_LAYOUT_H

#ifdef __cplusplus
#include <glm/glm.hpp>
namespace rayster::gpu {
using glm::uint, glm::uvec2, glm::uvec3, glm::vec3, glm::vec4;
#endif

// Triangles and nodes are records of one size in one buffer. A link is a record's index, and its
// range tells its kind:
//
//   triangles | BLAS nodes | TLAS nodes | TLAS instances
const int RECORD_TEXELS = 3;
const uint NO_LINK = 0xffffffffu;
// Links below this share a word of the stack with their order. Larger ones need WIDE_LINKS.
const uint NARROW_LINKS = 1u << 25;

// The buffer may be several buffer textures, end to end.
const int MOST_RECORD_PAGES = 4;

const int IMAGE_RECORDS = 7;
const int UNIFORM_ACCEL = 7;

// The acceleration structure's header: where each range of links starts, and where every ray does.
struct AccelHeader {
  uint blas_nodes;
  uint tlas_nodes;
  uint tlas_instances;
  uint root;
  vec3 unused;
  float reach;  // no coordinate in world space is larger
};

// Boxes are widened by this much of their parent's coordinates, and of the ray's origin. It is 16
// roundings, more than the box test and the triangle test make together.
const float BOX_PADDING = 1.0f / 1048576.0f;

// A beam holds the rays of a square of pixels with this side.
const int BEAM_SIDE = 4;

// One record: up to four children's boxes, on a grid of 255 steps (Ylitie et al. 2017). Each
// component of `low` and `high` holds a byte for each child.
struct Node {
  vec3 origin;
  uint steps;  // the exponents of a step along x, y and z, as in a float, a byte each
  uvec3 low;
  uint first_child;  // a link; the others follow it
  uvec3 high;
  uint children;
};

// One texel. A triangle's record is three of these.
struct Corner {
  vec3 position;
  uint vertex;  // and TWIN_BIT
};

// Set in each corner of a triangle that has another on its back: see scene/twins.hpp.
const uint TWIN_BIT = 0x80000000u;

// The rows of an affine transform.
struct Affine {
  vec4 x;
  vec4 y;
  vec4 z;
};

// What a ray needs to go from the TLAS into a BLAS. They lie end to end after the records.
const int TLAS_INSTANCE_TEXELS = 4;
struct TlasInstance {
  uint root;  // the link to the mesh's BLAS
  uint instance;
  uint opaque;  // every triangle stops all light
  uint unused;
  Affine object_from_world;
};

const int INSTANCE_TEXELS = 8;
struct Instance {
  uint material;  // NOTHING: each triangle's own
  uint mirrored;
  uvec2 unused;
  Affine object_from_world;
  Affine world_from_object;
  vec4 translation_low;  // what rounding took from its translation
};

#ifdef __cplusplus
static_assert(sizeof(Node) == RECORD_TEXELS * 16 && sizeof(Corner) == 16 &&
              sizeof(AccelHeader) == 32);
static_assert(sizeof(TlasInstance) == TLAS_INSTANCE_TEXELS * 16 &&
              sizeof(Instance) == INSTANCE_TEXELS * 16);
}  // namespace rayster::gpu
#endif

#endif  // RAYSTER_BVH_LAYOUT_H
