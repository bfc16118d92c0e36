#include "rayster/io/scene/appearance_json.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "rayster/scene/environment.hpp"
#include "rayster/scene/ranges.hpp"

namespace rayster {

namespace {

// Each of these leaves `value` as it is if the key is absent.

void read_optional(const Json& json, const std::string& key, float& value, double low,
                   double high) {
  if (const auto member = json.find(key)) value = static_cast<float>(member->number(low, high));
}

void read_optional(const Json& json, const std::string& key, glm::vec3& color, double high) {
  const std::optional<Json> member = json.find(key);
  if (!member) return;
  color = member->vec3();
  for (const Json& channel : member->items()) channel.number(0, high);
}

void read_optional(const Json& json, const std::string& key, bool& value) {
  if (const auto member = json.find(key)) value = member->boolean();
}

void read_cone(const Json& json, Light& light) {
  float inner = 0;
  float outer = 45;
  read_optional(json, "inner_cone_angle", inner, 0, 90);
  read_optional(json, "outer_cone_angle", outer, 0, 90);
  if (inner > outer) json.fail("inner_cone_angle is greater than outer_cone_angle");
  light.inner_cone_angle = glm::radians(inner);
  light.outer_cone_angle = glm::radians(outer);
}

Environment read_map(const Json& map, const Path& folder, ImportContext& context) {
  const std::string name = map.text();
  if (name == "studio") return studio_environment();
  try {
    return load_environment(locate(folder, name, Search::in_place), context);
  } catch (const InputError& error) {
    map.fail(error.what());
  }
}

}  // namespace

Material read_material(const Json& json) {
  json.allow_keys({"base_color",
                   "metallic",
                   "roughness",
                   "emission",
                   "specular",
                   "specular_color",
                   "ior",
                   "transmission",
                   "thickness",
                   "attenuation_color",
                   "attenuation_distance",
                   "clearcoat",
                   "clearcoat_roughness",
                   "sheen_color",
                   "sheen_roughness",
                   "alpha",
                   "double_sided",
                   "unlit",
                   "iridescence",
                   "iridescence_ior",
                   "iridescence_thickness_min",
                   "iridescence_thickness_max",
                   "anisotropy",
                   "anisotropy_rotation",
                   "dispersion",
                   "diffuse_transmission",
                   "diffuse_transmission_color"});
  Material material{.thickness = 1};  // shapes are solids
  for (const auto& [key, member, low, high] : material_numbers) {
    read_optional(json, key, material.*member, low, high);
  }
  for (const auto& [key, member, low, high] : material_colors) {
    read_optional(json, key, material.*member, high);
  }
  read_optional(json, "anisotropy_rotation", material.anisotropy_rotation, -limits::coordinate,
                limits::coordinate);
  material.anisotropy_rotation = glm::radians(material.anisotropy_rotation);
  read_optional(json, "double_sided", material.double_sided);
  read_optional(json, "unlit", material.unlit);
  if (material.alpha < 1) material.alpha_mode = AlphaMode::blend;
  return material;
}

Light read_light(const Json& json) {
  Light light;
  light.type = static_cast<LightType>(json.at("type").choice({"directional", "point", "spot"}));
  if (light.type == LightType::directional) {
    json.allow_keys({"type", "color", "intensity", "direction"});
  } else if (light.type == LightType::point) {
    json.allow_keys({"type", "color", "intensity", "position", "range"});
  } else {
    json.allow_keys({"type", "color", "intensity", "position", "direction", "range",
                     "inner_cone_angle", "outer_cone_angle"});
    read_cone(json, light);
  }
  read_optional(json, "color", light.color, brightest);
  read_optional(json, "intensity", light.intensity, 0, brightest);
  read_optional(json, "range", light.range, 1 / limits::coordinate, limits::coordinate);
  if (light.type != LightType::directional) {
    const Json position = json.at("position");
    light.position = position.vec3();
    for (const Json& axis : position.items()) axis.number(-limits::coordinate, limits::coordinate);
  }
  if (light.type != LightType::point) {
    const glm::dvec3 direction = json.at("direction").vec3();
    if (!std::isnormal(glm::length(direction))) json.at("direction").fail("it has no direction");
    light.direction = glm::normalize(direction);
  }
  return light;
}

Environment read_environment(const Json& json, const Path& folder, ImportContext& context) {
  json.allow_keys({"color", "map", "intensity", "rotate"});
  const std::optional<Json> map = json.find("map");
  if (map.has_value() == json.find("color").has_value()) json.fail("give either color or map");
  Environment environment;
  if (map) environment = read_map(*map, folder, context);
  read_optional(json, "color", environment.color, brightest);
  float intensity = 1;
  read_optional(json, "intensity", intensity, 0, brightest);
  environment.color *= intensity;
  environment.rotation = glm::radians(json.number_or("rotate", 0));
  return environment;
}

}  // namespace rayster
