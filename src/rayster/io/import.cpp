#include "rayster/io/import.hpp"

#include <algorithm>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/gltf.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/mesh_file.hpp"
#include "rayster/io/scene/scene_json.hpp"
#include "rayster/io/text/json.hpp"
#include "rayster/scene/environment.hpp"

namespace rayster {

namespace {

void require_within_reach(const Path& path, const SceneData& scene) {
  const Box box = bounds(scene);
  if (!box.empty() && !(largest(box.reach()) <= limits::coordinate)) {
    throw input_error("{}: the scene reaches beyond the largest coordinate, {:g}", path.string(),
                      limits::coordinate);
  }
}

void require_variant(const Path& path, const ImportContext& context) {
  const std::vector<std::string>& known = context.variants;
  if (!context.variant || std::ranges::count(known, *context.variant) > 0) return;
  throw input_error("{}: no material variant is called \"{}\"; {}", path.string(), *context.variant,
                    suggestion(*context.variant, {known.begin(), known.end()}));
}

}  // namespace

std::string ImportContext::read(const Path& path) {
  files.push_back(path);
  std::string bytes = read_file(path);
  // A browser may decompress a download and keep its name.
  if (ending_of(path) != ".gz" || !is_gzip(bytes)) return bytes;
  return gunzip(bytes, path.string());
}

SceneData load_model(const Path& path, ImportContext& context) {
  const std::string ending = ending_of(without_gz(path));
  if (ending == ".gltf" || ending == ".glb") return read_gltf(path, context);
  if (std::optional<SceneData> scene = read_mesh_file(path, context)) return std::move(*scene);
  context.read(path);  // that it is missing matters more than its ending
  throw input_error(
      "{}: unknown kind of file; a model ends in .gltf, .glb, .obj, .ply, .stl, .off, .3mf, .fbx "
      "or "
      ".dae, and then perhaps in .gz",
      path.string());
}

SceneData load_scene(const Path& path, ImportContext& context) {
  SceneData scene;
  if (ending_of(without_gz(path)) == ".json") {
    scene = read_scene_json(path, context);
  } else {
    scene = load_model(path, context);
    if (scene.lights.empty()) scene.environment = studio_environment();
  }
  require_within_reach(path, scene);
  require_variant(path, context);
  return scene;
}

}  // namespace rayster
