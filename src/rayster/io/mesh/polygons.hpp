// Faces as the mesh formats hold them, on their way to becoming meshes.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <vector>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// Each corner picks its position, UV and normal separately, as in OBJ.
class Polygons {
 public:
  static constexpr std::uint32_t none = 0xffffffff;
  /// The smoothing group of faces that are flat, and that of faces whose file does not say.
  static constexpr std::uint32_t flat = 0, by_angle = none;

  struct Corner {
    std::uint32_t position = 0, uv = none, normal = none;
  };
  struct Style {
    std::uint32_t part = 0;  ///< index into `parts`
    std::uint32_t material = 0;
    std::uint32_t smoothing = by_angle;  ///< for corners with no normal
  };
  struct Triangle {
    std::array<Corner, 3> corners;
    Style style;
  };

  std::vector<std::string> parts;  ///< their names
  std::vector<glm::dvec3> positions;
  std::vector<glm::vec4> colors;  ///< linear; none, or one for each position
  std::vector<glm::vec2> uvs;     ///< (0, 0) is the image's bottom left
  std::vector<glm::vec3> normals;
  std::deque<Triangle> triangles;  ///< a vector would hold them twice as it grew

  /// Takes three corners or more, with indices in range. Returns why it could not, or nothing.
  [[nodiscard]] std::optional<std::string> add_face(std::span<const Corner> corners,
                                                    const Style& style);

 private:
  std::vector<glm::dvec3> outline_;  // with the next: room for `add_face` to work in
  std::vector<glm::uvec3> pieces_;
};

/// One mesh, instance and id for each part that has a face. The materials are left to the caller.
SceneData scene_of(Polygons polygons);

/// The origin about which floats hold the points of `box` well: `usual`, unless that is far away.
glm::dvec3 origin_for(const Box& box, const glm::dvec3& usual = glm::dvec3(0));

/// Adds `mesh` as an object of its own, with its origin at `origin`.
void add_object(SceneData& scene, Mesh mesh, const glm::dvec3& origin);

/// False for NaN, and for a coordinate beyond limits::coordinate.
bool within_reach(const glm::dvec3& point);

/// The cause to give for a position that is not within reach.
std::string not_a_coordinate();

/// The cause to give when a file holds more than limits::triangles.
std::string too_many_triangles();

}  // namespace rayster
