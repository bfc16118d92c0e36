#include "rayster/io/gltf/appearance/lights.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/appearance/properties.hpp"

namespace rayster::gltf {

namespace {

// Nothing if its type is damaged.
std::optional<Light> light_of(const Properties& source) {
  constexpr std::array types{LightType::directional, LightType::point, LightType::spot};
  std::optional<Light> light;
  source.with([&](const Json& json) {
    light = Light{.type = types.at(json.at("type").choice({"directional", "point", "spot"}))};
  });
  if (!light) return std::nullopt;
  source.read("color", light->color, 0, limits::coordinate);
  source.read("intensity", light->intensity, 0, limits::coordinate);
  const Properties spot = source.part("spot");
  spot.read("innerConeAngle", light->inner_cone_angle, 0, std::numbers::pi);
  spot.read("outerConeAngle", light->outer_cone_angle, 0, std::numbers::pi);

  // Exporters write 0, or the largest float, for no limit.
  float range = 0;
  source.read("range", range, 0, 2 * limits::coordinate);
  if (range > 1 / limits::coordinate && range <= limits::coordinate) light->range = range;
  return light;
}

// False if a scale of 0 hides the node, or leaves no direction to a light that needs one.
bool place_light(const glm::dmat4& world_from_node, Light& light) {
  const glm::dvec3 back(world_from_node[2]);
  const bool has_direction = std::isnormal(glm::length(back));
  light.position = world_from_node[3];
  light.direction = has_direction ? -glm::normalize(back) : glm::dvec3(0, 0, -1);
  return light.type == LightType::point ? glm::dmat3(world_from_node) != glm::dmat3(0)
                                        : has_direction;
}

}  // namespace

std::vector<Light> read_lights(const Document& document, const std::vector<PlacedNode>& nodes) {
  std::vector<Json> sources;
  Properties(document, document.json, "")
      .extension("KHR_lights_punctual")
      .with("lights", [&](const Json& list) { sources = list.items(); });
  std::vector<Light> lights;
  for (Index i = 0; i < nodes.size(); ++i) {
    const std::optional<Index> index = document.nodes[i].light;
    if (!index || !nodes[i].in_scene || !nodes[i].visible) continue;
    std::optional<Light> light =
        light_of({document, sources[*index],
                  fmt::format("/extensions/KHR_lights_punctual/lights/{}", *index)});
    if (light && place_light(nodes[i].world_from_node, *light)) lights.push_back(*light);
  }
  return lights;
}

}  // namespace rayster::gltf
