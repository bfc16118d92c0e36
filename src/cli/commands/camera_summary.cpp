#include "cli/commands/camera_summary.hpp"

#include <nlohmann/json.hpp>

#include "cli/process/console.hpp"

namespace rayster::cli {

namespace {

using Facts = nlohmann::ordered_json;

Facts frame_facts(const CameraFile& file, std::size_t index) {
  const SceneCamera& camera = file.cameras[index];
  const glm::dvec3 eye = camera.pose.eye + 0.0, forward = 0.0 - camera.pose.world_from_view[2];
  Facts facts{{"index", frame_number(file.cameras, index)},
              {"name", camera.name},
              {"type", file.has_lens ? Facts(projection_type(camera)) : Facts()},
              {"distortion_model", nullptr},
              {"size", nullptr},
              {"eye", {eye.x, eye.y, eye.z}},
              {"forward", {forward.x, forward.y, forward.z}}};
  if (camera.distortion && !is_panorama(camera)) {
    facts["distortion_model"] = names_of(camera.distortion->model).model;
  }
  if (camera.image_size && file.has_size)
    facts["size"] = {camera.image_size->x, camera.image_size->y};
  return facts;
}

void print_frame_facts(const Facts& frame) {
  std::vector<std::string> parts;
  if (!frame["type"].is_null()) parts.push_back(frame["type"]);
  if (const Facts& model = frame["distortion_model"]; !model.is_null()) {
    parts.push_back(model.get<std::string>() + " distortion");
  }
  if (const Facts& size = frame["size"]; !size.is_null()) {
    parts.push_back(fmt::format("{} x {}", size[0].dump(), size[1].dump()));
  }
  const auto eye = frame["eye"].get<std::vector<double>>();
  const auto forward = frame["forward"].get<std::vector<double>>();
  parts.push_back(fmt::format("at ({:.7g}), looking along ({:.3f})", fmt::join(eye, ", "),
                              fmt::join(forward, ", ")));
  const std::string name = frame["name"];
  fmt::print("  {}  {}: {}\n", frame["index"].dump(), name.empty() ? "(no name)" : printable(name),
             fmt::join(parts, ", "));
}

}  // namespace

const char* projection_type(const SceneCamera& camera) {
  if (is_panorama(camera)) return "equirectangular";
  constexpr std::array by_lens{"perspective",  "frustum",    "orthographic",
                               "orthographic", "intrinsics", "matrix"};
  static_assert(by_lens.size() == std::variant_size_v<Lens>);
  return by_lens.at(camera.lens.index());
}

Facts summarize(const CameraFile& file) {
  Facts cameras = Facts::array();
  for (std::size_t i = 0; i < file.cameras.size(); ++i) cameras.push_back(frame_facts(file, i));
  std::vector<std::string> missing;
  if (!file.has_lens) missing.emplace_back("lens");
  if (!file.has_size) missing.emplace_back("size");
  if (!file.has_poses) missing.emplace_back("poses");
  return {{"format", file.format}, {"conventions", file.conventions},
          {"missing", missing},    {"frames", file.cameras.size()},
          {"skipped", file.lost},  {"cameras", cameras}};
}

void print_camera_summary(const Facts& summary) {
  for (const char* key : {"format", "conventions"}) {
    fmt::print("{:<13}{}\n", key, summary[key].get<std::string>());
  }
  for (const Facts& what : summary["missing"]) {
    fmt::print("missing      {}\n", what == "lens" ? "a lens: give this as --poses, beside --camera"
                                    : what == "size" ? "the image's size: give --size"
                                                     : "poses in a world: give --poses");
  }
  if (!summary["skipped"].empty()) fmt::print("skipped      {}\n", summary["skipped"].size());
  const Facts& cameras = summary["cameras"];
  fmt::print("frames       {}\n", cameras.size());
  constexpr std::size_t shown = 10;  // at each end
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    if (i < shown || i + shown >= cameras.size()) {
      print_frame_facts(cameras[i]);
    } else if (i == shown) {
      fmt::print("  ... --json lists them all\n");
    }
  }
}

}  // namespace rayster::cli
