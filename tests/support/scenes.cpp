#include "support/scenes.hpp"

#include <stdexcept>

#include "rayster/gl/headless_context.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

SceneData scene_from_file(const Path& path) {
  ImportContext context{
      .warn = [](const std::string& message) { throw std::runtime_error(message); }};
  return load_scene(path, context);
}

SceneData scene_from_json(const std::string& text) {
  return scene_from_file(Folder().write("scene.json", text));
}

void use_gl() {
  // Never destroyed: at exit, the driver may be gone before it.
  [[maybe_unused]] static const auto* const context = new gl::HeadlessContext;
}

UploadedScene::UploadedScene(SceneData scene)
    : scene_(std::move(scene)), gpu_scene_((use_gl(), scene_)) {}

SceneCamera UploadedScene::camera(glm::ivec2 size) const {
  if (!scene_.cameras.empty()) return scene_.cameras[0];
  return camera_framing(bounds(scene_), static_cast<double>(size.x) / size.y);
}

RenderedFrame UploadedScene::data(const RenderSettings& settings, const std::set<Output>& more) {
  return render_aovs(gpu_scene_, camera(settings.size), settings, more);
}

Image<glm::vec4> UploadedScene::radiance(const RenderSettings& settings) {
  return render_radiance(gpu_scene_, camera(settings.size), settings);
}

Image<Rgba8> UploadedScene::picture(const RenderSettings& settings) {
  return render_picture(gpu_scene_, camera(settings.size), settings);
}

std::string unless_matching(const BothViews& views, std::size_t least_covered) {
  const MatchReport report = match(views.comparison());
  if (report.covered < least_covered) return fmt::format("only {} pixels covered", report.covered);
  for (int y = 0; y < report.classes.size.y; ++y) {
    for (int x = 0; x < report.classes.size.x; ++x) {
      if (report.classes.at(x, y) != PixelClass::unexplained) continue;
      const PixelVerdict verdict = judge_pixel(views.comparison(), {x, y});
      return fmt::format("{} unexplained, first ({}, {}): raster {}, ray {}, tolerance {:.2g}: {}",
                         report.unexplained, x, y, views.raster.depth.at(x, y),
                         views.ray.depth.at(x, y), verdict.tolerance, verdict.reason);
    }
  }
  return "";
}

}  // namespace rayster::test
