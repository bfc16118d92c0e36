#include "rayster/io/gltf/cameras.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

// A camera looks along its node's -z, and the node's scale does not touch it.
std::optional<Pose> pose_of_node(const PlacedNode& node) {
  const glm::dmat4& matrix = node.world_from_node;
  const glm::dvec3 across = glm::cross(glm::dvec3(matrix[1]), glm::dvec3(matrix[2]));
  if (!std::isnormal(glm::length(across))) return std::nullopt;
  const glm::dvec3 right = glm::normalize(across), back = glm::normalize(glm::dvec3(matrix[2]));
  return Pose{matrix[3], {right, glm::cross(back, right), back}};
}

// An image of this aspect ratio with about as many pixels as the default, 800 x 600.
glm::ivec2 image_size_for(double aspect) {
  const double stretch = std::sqrt(std::clamp(aspect, 0.01, 100.0));
  const double height = 8 * std::round(std::sqrt(800.0 * 600.0) / stretch / 8);
  return {std::round(height * stretch * stretch), height};
}

SceneCamera placed_camera(const Document& document, Index index, const Json& source,
                          const Pose& pose, const Box& box) {
  const bool perspective = source.at("type").choice({"perspective", "orthographic"}) == 0;
  const std::string type = source.at("type").text();
  const Json lens = source.at(type);
  const auto number = [&](const char* key, double low = -limits::coordinate,
                          double high = limits::coordinate) {
    const double stored = lens.at(key).number(low, high);
    const auto animated =
        document.animated.find(fmt::format("/cameras/{}/{}/{}", index, type, key));
    return animated == document.animated.end() ? stored : animated->second[0];
  };

  SceneCamera camera{.name = name_of(source), .pose = pose};
  const double near = number("znear");
  double aspect = 0;
  if (perspective) {
    const double far = lens.find("zfar") ? number("zfar", 0, DBL_MAX) : 0;
    camera.lens = Perspective{number("yfov"), near,
                              far > 0 && far <= limits::coordinate ? far : infinite_far};
    if (lens.find("aspectRatio")) aspect = number("aspectRatio", 0);
  } else {
    const double far = number("zfar", -limits::coordinate, DBL_MAX);
    camera.lens =
        OrthographicHeight{2 * std::abs(number("ymag")), near,
                           far <= limits::coordinate ? far : default_far(box, pose, near)};
    aspect = std::abs(number("xmag") / number("ymag"));
  }
  if (aspect > 0) camera.image_size = image_size_for(aspect);
  return camera;
}

}  // namespace

void add_cameras(const Document& document, const std::vector<PlacedNode>& nodes, const Warn& warn,
                 SceneData& scene) {
  std::multimap<Index, Index> holders;
  for (Index i = 0; i < nodes.size(); ++i) {
    const std::optional<Index> camera = document.nodes[i].camera;
    if (camera && nodes[i].in_scene) holders.emplace(*camera, i);
  }
  const std::vector<Json> sources = list_in(document.json, "cameras");
  const Box box = holders.empty() ? Box{} : bounds(scene);
  for (const auto& [index, node] : holders) {
    const std::optional<Pose> pose = pose_of_node(nodes[node]);
    if (!pose) {
      warn(fmt::format(
          "{}: nodes[{}]: its camera is left out, since a scale of 0 leaves it no direction",
          document.path.string(), node));
      continue;
    }
    SceneCamera camera = placed_camera(document, index, sources[index], *pose, box);
    if (const std::string& name = document.nodes[node].name; !name.empty())
      camera.other_name = std::exchange(camera.name, name);
    try {
      make_projection(camera.lens, 1, DepthMode::reversed);
    } catch (const CameraError& error) {
      document.fail("cameras", index, error.what());
    }
    scene.cameras.push_back(std::move(camera));
  }
}

}  // namespace rayster::gltf
