#include "rayster/io/gltf/file/schema.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <climits>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/base/limits.hpp"

namespace rayster::gltf {

namespace {

constexpr std::array<std::string_view, 13> known_extensions{"EXT_mesh_gpu_instancing",
                                                            "KHR_draco_mesh_compression",
                                                            "KHR_lights_punctual",
                                                            "KHR_materials_clearcoat",
                                                            "KHR_materials_emissive_strength",
                                                            "KHR_materials_ior",
                                                            "KHR_materials_sheen",
                                                            "KHR_materials_specular",
                                                            "KHR_materials_transmission",
                                                            "KHR_materials_unlit",
                                                            "KHR_materials_volume",
                                                            "KHR_mesh_quantization",
                                                            "KHR_texture_transform"};

std::vector<std::string> unknown_extensions(const Json& root, const std::string& key) {
  std::vector<std::string> unknown;
  for (const Json& name : list_in(root, key)) {
    if (std::ranges::count(known_extensions, name.text()) == 0) unknown.push_back(name.text());
  }
  return unknown;
}

// A rule fails a value that breaks it. The rules for lists and objects are built from others.
using Rule = std::function<void(const Json&)>;

constexpr bool required = true;
struct Member {
  std::string key;
  Rule rule;
  bool is_required = false;
};

Rule object_of(std::vector<Member> members) {
  return [members = std::move(members)](const Json& json) {
    for (const Member& member : members) {
      const auto value = member.is_required ? json.at(member.key) : json.find(member.key);
      if (value) member.rule(*value);
    }
  };
}

Rule list_of(Rule rule) {
  return [rule = std::move(rule)](const Json& json) {
    for (const Json& item : json.items()) rule(item);
  };
}

Rule values_of(Rule rule) {
  return [rule = std::move(rule)](const Json& json) {
    for (const std::string& key : json.keys()) rule(json.at(key));
  };
}

Rule number_from(double low, double high = limits::coordinate) {
  return [=](const Json& json) { json.number(low, high); };
}

Rule whole_from(int low, int high = INT_MAX) {
  return [=](const Json& json) { json.integer(low, high); };
}

// A buffer may be larger than an int can count.
void check_byte_count(const Json& json) {
  const double count = json.number(0, limits::coordinate);
  if (count != std::floor(count)) json.fail("expected a whole number");
}

Rule vector_of(std::size_t count, double low = -limits::coordinate) {
  return [=](const Json& json) {
    json.numbers(count);
    for (const Json& item : json.items()) item.number(low, limits::coordinate);
  };
}

Rule one_of(std::vector<std::string_view> names) {
  return [names = std::move(names)](const Json& json) {
    if (std::ranges::count(names, json.text()) > 0) return;
    json.fail(fmt::format("unknown \"{}\"; {}", json.text(), suggestion(json.text(), names)));
  };
}

// `holder` is the object that has the list, if there is one.
Rule index_of(const std::optional<Json>& holder, const std::string& list) {
  return [list, count = holder ? list_in(*holder, list).size() : 0](const Json& json) {
    index_into(json, list, count);
  };
}

Member extensions(std::vector<Member> members) {
  return {"extensions", object_of(std::move(members))};
}

Rule accessor_rule(const Json& root) {
  const Rule view = index_of(root, "bufferViews");
  const Member offset{"byteOffset", whole_from(0)};
  const Member component{"componentType", whole_from(5120, 5126), required};
  const Rule sparse = object_of(
      {{"count", whole_from(1), required},
       {"indices", object_of({{"bufferView", view, required}, offset, component}), required},
       {"values", object_of({{"bufferView", view, required}, offset}), required}});
  return object_of(
      {{"bufferView", view},
       {"byteOffset", check_byte_count},
       component,
       {"normalized", &Json::boolean},
       {"count", whole_from(0), required},
       {"type", one_of({"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"}), required},
       {"sparse", sparse}});
}

Rule mesh_rule(const Json& root) {
  const Rule accessor = index_of(root, "accessors");
  const Rule draco = object_of({{"bufferView", index_of(root, "bufferViews"), required},
                                {"attributes", values_of(whole_from(0)), required}});
  const Rule primitive = object_of({{"attributes", values_of(accessor), required},
                                    {"indices", accessor},
                                    {"material", index_of(root, "materials")},
                                    {"mode", whole_from(0, 6)},
                                    {"targets", list_of(values_of(accessor))},
                                    extensions({{"KHR_draco_mesh_compression", draco}})});
  return object_of({{"primitives", list_of(primitive), required},
                    {"weights", list_of(number_from(-limits::coordinate))}});
}

Rule node_rule(const Json& root) {
  const std::optional<Json> lights = extension_of(root, "KHR_lights_punctual");
  const Rule light = object_of({{"light", index_of(lights, "lights"), required}});
  const Rule copies = object_of({{"attributes", values_of(index_of(root, "accessors")), required}});
  return object_of(
      {{"name", &Json::text},
       {"children", list_of(index_of(root, "nodes"))},
       {"mesh", index_of(root, "meshes")},
       {"skin", index_of(root, "skins")},
       {"camera", index_of(root, "cameras")},
       {"matrix", vector_of(16)},
       {"translation", vector_of(3)},
       {"rotation", vector_of(4)},
       {"scale", vector_of(3)},
       {"weights", list_of(number_from(-limits::coordinate))},
       extensions({{"KHR_lights_punctual", light}, {"EXT_mesh_gpu_instancing", copies}})});
}

Rule animation_rule(const Json& root) {
  const Rule accessor = index_of(root, "accessors");
  const Rule sampler = object_of({{"input", accessor, required},
                                  {"output", accessor, required},
                                  {"interpolation", one_of({"LINEAR", "STEP", "CUBICSPLINE"})}});
  const Rule target =
      object_of({{"node", index_of(root, "nodes")}, {"path", &Json::text, required}});
  return [=](const Json& animation) {
    list_of(sampler)(animation.at("samplers"));
    list_of(object_of({{"sampler", index_of(animation, "samplers"), required},
                       {"target", target, required}}))(animation.at("channels"));
  };
}

void check_camera(const Json& camera) {
  const Rule any = number_from(-limits::coordinate);
  one_of({"perspective", "orthographic"})(camera.at("type"));
  const std::string type = camera.at("type").text();
  const Rule perspective = object_of({{"yfov", any, required},
                                      {"znear", any, required},
                                      {"zfar", number_from(0, DBL_MAX)},
                                      {"aspectRatio", number_from(0)}});
  const Rule orthographic =
      object_of({{"xmag", any, required},
                 {"ymag", any, required},
                 {"znear", any, required},
                 {"zfar", number_from(-limits::coordinate, DBL_MAX), required}});
  (type == "perspective" ? perspective : orthographic)(camera.at(type));
}

Rule light_rule() {
  const Rule angle = number_from(0, std::numbers::pi);
  return object_of({{"type", one_of({"directional", "point", "spot"}), required},
                    {"color", vector_of(3, 0)},
                    {"intensity", number_from(0)},
                    {"range", number_from(0, DBL_MAX)},
                    {"spot", object_of({{"innerConeAngle", angle}, {"outerConeAngle", angle}})}});
}

}  // namespace

std::vector<Json> list_in(const Json& object, const std::string& key) {
  const std::optional<Json> list = object.find(key);
  return list ? list->items() : std::vector<Json>{};
}

std::optional<Json> extension_of(const Json& object, const std::string& name) {
  const std::optional<Json> all = object.find("extensions");
  return all ? all->find(name) : std::nullopt;
}

std::size_t index_into(const Json& index, std::string_view list, std::size_t count) {
  const auto value = static_cast<std::size_t>(index.integer(0, INT_MAX));
  if (value >= count) index.fail(fmt::format("there is no {}[{}], of {}", list, value, count));
  return value;
}

void check_version_and_extensions(const Json& root, const Path& path, const Warn& warn) {
  const Json version = root.at("asset").at("version");
  if (!version.text().starts_with("2.")) {
    version.fail(fmt::format("this is glTF {}, and only 2.0 is read", version.text()));
  }
  if (const auto least = root.at("asset").find("minVersion"); least && least->text() != "2.0") {
    least->fail(fmt::format("it needs glTF {}, and only 2.0 is read", least->text()));
  }
  if (const auto names = unknown_extensions(root, "extensionsRequired"); !names.empty()) {
    root.at("extensionsRequired").fail(fmt::format("{} is not supported", fmt::join(names, ", ")));
  }
  if (const auto names = unknown_extensions(root, "extensionsUsed"); !names.empty()) {
    warn(fmt::format("{}: shown without {}: not supported", path.string(), fmt::join(names, ", ")));
  }
}

void check_structure(const Json& root) {
  const Rule nodes = list_of(index_of(root, "nodes"));
  const Rule view = object_of({{"buffer", index_of(root, "buffers"), required},
                               {"byteOffset", check_byte_count},
                               {"byteLength", check_byte_count, required},
                               {"byteStride", whole_from(0, 252)}});
  const Rule skin = object_of(
      {{"joints", nodes, required}, {"inverseBindMatrices", index_of(root, "accessors")}});
  object_of({{"buffers", list_of(object_of({{"byteLength", check_byte_count, required}}))},
             {"bufferViews", list_of(view)},
             {"accessors", list_of(accessor_rule(root))},
             {"meshes", list_of(mesh_rule(root))},
             {"nodes", list_of(node_rule(root))},
             {"skins", list_of(skin)},
             {"animations", list_of(animation_rule(root))},
             {"cameras", list_of(check_camera)},
             {"scenes", list_of(object_of({{"nodes", nodes}}))},
             {"scene", index_of(root, "scenes")},
             extensions(
                 {{"KHR_lights_punctual", object_of({{"lights", list_of(light_rule())}})}})})(root);
}

}  // namespace rayster::gltf
