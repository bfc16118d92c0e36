// What the helper process tells of a file: Assimp's arrays as they are, not yet checked.
#pragma once

#include "rayster/io/mesh/material/classic_material.hpp"

namespace rayster {

/// Each vertex array is empty or as long as `positions`.
struct RawMesh {
  std::string name;
  std::uint32_t material = 0;
  std::vector<glm::vec3> positions, normals, colors;
  std::vector<glm::vec2> uvs;  ///< the set that the material's first map uses
  std::vector<std::uint32_t> face_sizes, indices;
  // The rest is the library's to set.
  glm::dmat4 node_from_mesh{1};
  std::vector<std::uint32_t> face_materials;  ///< if there are any, in place of `material`
};

struct RawNode {
  static constexpr std::uint32_t no_parent = 0xffffffff;

  std::string name;
  std::uint32_t parent = no_parent;  ///< it comes earlier
  glm::dmat4 parent_from_node{1};
  std::vector<std::uint32_t> meshes;
  std::vector<std::uint32_t> face_order;  ///< the library's to set: see face_order.hpp
};

struct RawModel {
  std::string refusal;  ///< why Assimp cannot read the file, in which case all else is empty
  std::string skipped;  ///< Assimp's words for the first thing that it left out
  std::vector<RawMesh> meshes;
  std::vector<RawNode> nodes;  ///< depth first
  std::vector<ClassicMaterial> materials;
  EmbeddedFiles embedded;
  /// To metres with +Y up. It is 0 if the file's unit or axes make no sense.
  glm::dmat3 world_from_file{1};
  bool has_animations = false;
  bool has_damaged_material = false;  ///< the numbers that were not finite are left out
};

/// The first byte of the helper's output, which a packed RawModel follows if it has finished. An
/// exit status would not do, since a host that ignores or handles SIGCHLD takes that away.
enum class HelperState : char { started = 1, out_of_time, out_of_memory, finished };

}  // namespace rayster
