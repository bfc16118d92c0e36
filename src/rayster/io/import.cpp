#include "rayster/io/import.hpp"

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/gltf.hpp"
#include "rayster/io/mesh/mesh_file.hpp"
#include "rayster/io/scene/scene_json.hpp"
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

}  // namespace

SceneData load_model(const Path& path, ImportContext& context) {
  if (ending_of(path) == ".gltf" || ending_of(path) == ".glb") return read_gltf(path, context);
  if (std::optional<SceneData> scene = read_mesh_file(path, context)) return std::move(*scene);
  context.read(path);  // that it is missing matters more than its ending
  throw input_error(
      "{}: unknown kind of file; a model ends in .gltf, .glb, .obj, .ply, .stl, .fbx or .dae",
      path.string());
}

SceneData load_scene(const Path& path, ImportContext& context) {
  SceneData scene;
  if (ending_of(path) == ".json") {
    scene = read_scene_json(path, context);
  } else {
    scene = load_model(path, context);
    if (scene.lights.empty()) scene.environment = studio_environment();
  }
  require_within_reach(path, scene);
  return scene;
}

}  // namespace rayster
