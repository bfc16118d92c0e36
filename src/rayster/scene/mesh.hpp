#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "rayster/scene/box.hpp"
#include "rayster/scene/revision.hpp"

namespace rayster {

/// Triangles in object space, counter-clockwise from the front.
///
/// Positions are floats, so a mesh that lies far from its origin is stored about its own centre,
/// with the offset in its instances' transforms. Each other vertex array is empty or as long as
/// `positions`.
struct Mesh {
  std::string name;
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;   ///< zero or absent: the triangle's own
  std::vector<glm::vec4> tangents;  ///< w is the handedness; zero or absent: derived from the UVs
  std::array<std::vector<glm::vec2>, 2> uvs;
  std::vector<glm::vec4> colors;  ///< linear; multiplies base colour and alpha

  std::vector<glm::uvec3> triangles;
  std::vector<std::uint32_t> materials;  ///< for each triangle, an index into SceneData::materials
  /// Each triangle's place in a file whose parts take turns; else empty.
  std::vector<std::uint32_t> file_order;
  Revision revision;  ///< renew it with any change after an upload
};

/// Around the vertices that triangles use.
Box bounds(const Mesh& mesh);

}  // namespace rayster
