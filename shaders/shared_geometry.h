// The layout of the uploaded trees, triangles and instances. C++ and GLSL both compile this file.
#ifndef RAYSTER_SHARED_GEOMETRY_H
#define RAYSTER_SHARED_GEOMETRY_H

#ifdef __cplusplus
#include <glm/glm.hpp>
namespace rayster::gpu {
using glm::uint, glm::vec3, glm::vec4;
#endif

// A link is the index of an inner node, or ~(first * LEAF_STRIDE + count - 1) for a leaf.
const int LEAF_STRIDE = 8;
const int NO_LINK = -2147483647 - 1;

// Boxes are widened by this much of their coordinates, and of the ray's origin. It is 16 roundings,
// more than the box test and the triangle test make together.
const float BOX_PADDING = 1.0f / 1048576.0f;

// Two texels. A node is two of these.
struct NodeChild {
  vec3 low;
  int link;
  vec3 high;
  int unused;
};

// One texel. A triangle is three of these.
struct Corner {
  vec3 position;
  uint vertex;
};

// The rows of an affine transform.
struct Affine {
  vec4 x;
  vec4 y;
  vec4 z;
};

const int INSTANCE_TEXELS = 7;
struct Instance {
  int root;       // the link to its mesh's tree
  uint material;  // NOTHING: each triangle's own
  uint opaque;    // every triangle stops all light
  uint mirrored;
  Affine object_from_world;
  Affine world_from_object;
};

#ifdef __cplusplus
static_assert(sizeof(NodeChild) == 32 && sizeof(Corner) == 16);
static_assert(sizeof(Instance) == INSTANCE_TEXELS * 16);
}  // namespace rayster::gpu
#endif

#endif  // RAYSTER_SHARED_GEOMETRY_H
