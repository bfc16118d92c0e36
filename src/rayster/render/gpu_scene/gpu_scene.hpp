#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <typeindex>

#include "common/shared.h"
#include "rayster/gl/program.hpp"
#include "rayster/render/gpu_scene/instances.hpp"
#include "rayster/render/gpu_scene/lighting.hpp"
#include "rayster/render/gpu_scene/materials.hpp"
#include "rayster/render/settings.hpp"
#include "rayster/render/tile.hpp"

namespace rayster {

/// The settings, and what the camera adds to the choice of shaders.
struct TaskSettings : RenderSettings {
  int distortion_model = gpu::DISTORTION_NONE;
};

/// One camera's view of one tile: all that stays the same from pass to pass.
struct TileTask {
  /// Throws InputError if the camera and the settings do not go together.
  TileTask(const SceneCamera& scene_camera, const RenderSettings& render_settings,
           const Tile& part);

  SceneCamera source;
  TaskSettings settings;
  Tile tile;
  Camera camera;  ///< for the whole picture
  gpu::Distortion distortion{};
};

/// A scene on the GPU, with the shaders made for it. Every view of it, from any number of cameras,
/// goes through one of these: see aov.hpp and picture.hpp.
class GpuScene {
 public:
  /// Needs a current context. Both the context and `scene` must outlive it.
  explicit GpuScene(const SceneData& scene);
  GpuScene(const GpuScene&) = delete;
  GpuScene& operator=(const GpuScene&) = delete;
  ~GpuScene() = default;

  const SceneData& scene() const { return scene_; }
  const GpuMeshes& meshes() const { return meshes_; }
  const GpuInstances& instances() const { return instances_; }
  const GpuMaterials& materials() const { return materials_; }

  /// Binds the scene, relative to the task's eye, and gives the pass over the whole tile whose
  /// samples lie at `offset` from the pixel centres. Change it as needed and hand it to `set_pass`.
  gpu::Pass prepare(const TileTask& task, glm::dvec2 offset = glm::dvec2(0));
  void set_pass(const gpu::Pass& pass);

  /// Compiled once, for this scene's features, the settings and `defines`.
  const gl::Program& program(const std::vector<std::string>& stages, const TaskSettings& settings,
                             gl::Defines defines = {});

  /// What only some views need: made from this renderer when it is first asked for.
  template <typename Part>
  Part& kept() {
    std::shared_ptr<void>& part = kept_[typeid(Part)];
    if (!part) part = std::make_shared<Part>(*this);
    return *static_cast<Part*>(part.get());
  }

  /// Waits for the work so far, and throws SystemError if any of it went wrong.
  void finish();

 private:
  const SceneData& scene_;
  GpuMeshes meshes_;
  GpuInstances instances_;
  GpuMaterials materials_;
  GpuLighting lighting_;
  std::optional<glm::dvec3> eye_;
  gl::Buffer pass_, status_;
  std::map<std::pair<std::vector<std::string>, gl::Defines>, gl::Program> programs_;
  std::map<std::type_index, std::shared_ptr<void>> kept_;
};

/// The work groups that cover the pass's band of rows.
glm::ivec2 band_groups(const gpu::Pass& pass);

}  // namespace rayster
