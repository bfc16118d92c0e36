// Scenes for tests, and a way to render them on the real driver.
#pragma once

#include <string>

#include "rayster/match/both_views.hpp"
#include "rayster/render/frame_job.hpp"
#include "rayster/scene/framing.hpp"
#include "support/files.hpp"

namespace rayster::test {

/// Any warning fails the test.
SceneData scene_from_file(const Path& path);
SceneData scene_from_json(const std::string& text);

/// Makes the test program's one context current. Without a driver it throws, and the test fails.
void use_gl();

inline Image<glm::vec4> render_radiance(GpuScene& gpu_scene, const SceneCamera& camera,
                                        const RenderSettings& settings) {
  return render_frame(gpu_scene, camera, settings, {{Output::radiance}}).radiance;
}

/// The usual three-quarter view of `bounds`.
inline SceneCamera camera_framing(const Box& bounds, double aspect) {
  return framing_camera({}, bounds, aspect, {});
}

/// A scene on the GPU.
class UploadedScene {
 public:
  explicit UploadedScene(SceneData scene);

  const SceneData& scene() const { return scene_; }
  GpuScene& gpu_scene() { return gpu_scene_; }
  /// The scene's first, or one that frames it.
  SceneCamera camera(glm::ivec2 size) const;

  RenderedFrame data(const RenderSettings& settings, const std::set<Output>& more = {});
  Image<glm::vec4> radiance(const RenderSettings& settings);
  Image<Rgba8> picture(const RenderSettings& settings);

 private:
  SceneData scene_;
  GpuScene gpu_scene_;
};

/// Empty if the two views match and cover at least `least_covered` pixels. Else it says what is
/// wrong, and where.
std::string unless_matching(const BothViews& views, std::size_t least_covered = 1);

}  // namespace rayster::test
