#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>

#include "common/shared.h"
#include "rayster/gl/context_cache.hpp"
#include "rayster/gl/delayed_read.hpp"
#include "rayster/render/gpu_scene/instances.hpp"
#include "rayster/render/gpu_scene/lighting.hpp"
#include "rayster/render/gpu_scene/materials.hpp"
#include "rayster/render/gpu_scene/twin_tracker.hpp"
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
/// goes through one of these: see frame_job.hpp.
class GpuScene {
 public:
  /// Needs a current context. The context must outlive it, and `scene` must be there and
  /// unchanged whenever it renders.
  explicit GpuScene(const SceneData& scene);
  GpuScene(const GpuScene&) = delete;
  GpuScene& operator=(const GpuScene&) = delete;
  ~GpuScene() = default;

  /// Uploads what is different in `scene`, which then takes the old one's place. After an exception
  /// this object is of no more use.
  void update(const SceneData& scene);

  /// Uploads the lights and the environment, which only shading needs. Call it before `prepare`.
  void load_lighting();

  const SceneData& scene() const { return *scene_; }
  const GpuMeshes& meshes() const { return meshes_; }
  const GpuInstances& instances() const { return *instances_; }
  const GpuMaterials& materials() const { return *materials_; }

  /// Binds the scene, with `origin` as the origin of the shaders' world.
  void bind(const glm::dvec3& origin);

  /// Binds the scene, relative to the task's eye, and gives the pass over the whole tile whose
  /// samples lie at `offset` from the pixel centres. Change it as needed and hand it to `set_pass`.
  gpu::Pass prepare(const TileTask& task, glm::dvec2 offset = glm::dvec2(0));
  void set_pass(const gpu::Pass& pass);

  /// Compiled once, for this scene's features, the settings and `defines`.
  const gl::Program& program(const std::vector<std::string>& stages, const TaskSettings& settings,
                             gl::Defines defines = {});

  /// What only some views need, made when it is first asked for. A part that is made from a
  /// GpuScene lasts until the scene changes. Any other is scratch space that the context's scenes
  /// share.
  template <typename Part>
  Part& kept() {
    if constexpr (std::is_default_constructible_v<Part>) {
      return gl::context_cache().scratch.get<Part>();
    } else {
      return derived_.get<Part>(*this);
    }
  }

  /// Asks whether the work so far went wrong, and does not wait for it. The SystemError comes from
  /// this call, the next one, or `finish_checks`, which must come before a result is trusted.
  void check();
  /// Waits for the work before the last `check`. After a read-back there is nothing to wait for.
  void finish_checks();

 private:
  void require_clean(std::optional<std::uint32_t> status);
  void clear_status();

  const SceneData* scene_ = nullptr;
  SceneData::Revisions revisions_;
  std::vector<bool> used_materials_;
  GpuMeshes meshes_;
  TwinTracker twins_;
  std::unique_ptr<GpuInstances> instances_;
  std::unique_ptr<GpuMaterials> materials_;
  std::unique_ptr<GpuLighting> lighting_;
  std::optional<glm::dvec3> origin_;
  gl::Buffer pass_, status_;
  gl::DelayedRead statuses_;
  gl::PartsByType derived_;
};

/// The work groups that cover the pass's band of rows.
glm::ivec2 band_groups(const gpu::Pass& pass);

}  // namespace rayster
