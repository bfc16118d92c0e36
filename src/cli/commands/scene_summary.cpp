#include "cli/commands/scene_summary.hpp"

#include <map>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/commands/camera_summary.hpp"
#include "cli/process/console.hpp"
#include "rayster/scene/exact_bounds.hpp"

namespace rayster::cli {

namespace {

using Summary = nlohmann::ordered_json;

Summary point_summary(const glm::dvec3& point) {
  return {point.x, point.y, point.z};
}

Summary camera_summary(const SceneCamera& camera, std::size_t index) {
  return {{"index", index},
          {"name", camera.name},
          {"type", projection_type(camera)},
          {"eye", point_summary(camera.pose.eye)}};
}

// Only the ids that a pixel can show.
Summary object_summaries(const SceneData& scene) {
  struct Totals {
    std::size_t instances = 0, triangles = 0;
  };
  std::map<std::uint32_t, Totals> by_id;
  for (const Instance& instance : scene.instances) {
    ++by_id[instance.id].instances;
    by_id[instance.id].triangles += scene.meshes[instance.mesh].triangles.size();
  }
  Summary objects = Summary::array();
  for (const auto& [id, totals] : by_id) {
    objects.push_back({{"id", id},
                       {"name", id <= scene.object_names.size() ? scene.object_names[id - 1] : ""},
                       {"instances", totals.instances},
                       {"triangles", totals.triangles}});
  }
  return objects;
}

std::string point_text(const Summary& point) {
  const auto xyz = point.get<std::vector<double>>();
  return fmt::format("({:.7g}, {:.7g}, {:.7g})", xyz[0] + 0.0, xyz[1] + 0.0, xyz[2] + 0.0);
}

std::string name_text(const Summary& named) {
  const std::string name = named["name"];
  return name.empty() ? "(no name)" : printable(name);
}

}  // namespace

Summary summarize(const SceneData& scene, const std::vector<std::string>& variants) {
  std::size_t drawn = 0, stored = 0;
  for (const Instance& instance : scene.instances)
    drawn += scene.meshes[instance.mesh].triangles.size();
  for (const Mesh& mesh : scene.meshes) stored += mesh.triangles.size();
  Summary box;
  if (const Box all = exact_bounds(scene); !all.empty()) {
    box = {{"min", point_summary(all.low)}, {"max", point_summary(all.high)}};
  }
  Summary materials = Summary::array(), textures = Summary::array(), cameras = Summary::array();
  for (const Material& material : scene.materials) materials.push_back({{"name", material.name}});
  for (const Image<Rgba8>& image : scene.images) {
    textures.push_back({{"width", image.size.x}, {"height", image.size.y}});
  }
  for (const SceneCamera& camera : scene.cameras)
    cameras.push_back(camera_summary(camera, cameras.size()));
  return {{"triangles", drawn},
          {"stored_triangles", stored},
          {"instances", scene.instances.size()},
          {"meshes", scene.meshes.size()},
          {"lights", scene.lights.size()},
          {"bounds", box},
          {"materials", materials},
          {"variants", variants},
          {"textures", textures},
          {"cameras", cameras},
          {"objects", object_summaries(scene)}};
}

void print_summary(const Summary& summary) {
  const auto count = [&](const char* key) { return summary[key].get<std::size_t>(); };
  const auto heading = [&](const char* key) -> const Summary& {
    fmt::print("{:<11}{}\n", key, summary[key].size());
    return summary[key];
  };
  fmt::print("triangles  {} ({} stored)\n", count("triangles"), count("stored_triangles"));
  for (const char* key : {"instances", "meshes", "lights"})
    fmt::print("{:<11}{}\n", key, count(key));
  if (const Summary& box = summary["bounds"]; !box.is_null()) {
    fmt::print("bounds     {} to {}\n", point_text(box["min"]), point_text(box["max"]));
  }
  for (const Summary& material : heading("materials")) fmt::print("  {}\n", name_text(material));
  if (!summary["variants"].empty()) {
    for (const Summary& name : heading("variants"))
      fmt::print("  {}\n", printable(name.get<std::string>()));
  }

  std::map<std::pair<int, int>, int, std::greater<>> sizes;
  for (const Summary& texture : heading("textures")) ++sizes[{texture["width"], texture["height"]}];
  for (const auto& [size, number] : sizes)
    fmt::print("  {} of {} x {}\n", number, size.first, size.second);

  for (const Summary& camera : heading("cameras")) {
    fmt::print("  {}  {}: {}, at {}\n", camera["index"].dump(), name_text(camera),
               camera["type"].get<std::string>(), point_text(camera["eye"]));
  }
  if (!heading("objects").empty())
    fmt::print("{:>8}{:>11}{:>11}  name\n", "id", "instances", "triangles");
  for (const Summary& object : summary["objects"]) {
    fmt::print("{:>8}{:>11}{:>11}  {}\n", object["id"].dump(), object["instances"].dump(),
               object["triangles"].dump(), name_text(object));
  }
}

}  // namespace rayster::cli
