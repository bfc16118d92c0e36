#include "support/scenes.hpp"

#include <stdexcept>

#include "rayster/gl/headless_context.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

Scene scene_from_file(const Path& path) {
  ImportContext context{
      .warn = [](const std::string& message) { throw std::runtime_error(message); }};
  return load_scene(path, context);
}

Scene scene_from_json(const std::string& text) {
  return scene_from_file(Folder().write("scene.json", text));
}

void use_gl() {
  // Never destroyed: at exit, the driver may be gone before it.
  [[maybe_unused]] static const auto* const context = new gl::HeadlessContext;
}

Stage::Stage(Scene scene) : scene_(std::move(scene)), renderer_((use_gl(), scene_)) {}

SceneCamera Stage::camera(glm::ivec2 size) const {
  if (!scene_.cameras.empty()) return scene_.cameras[0];
  return framing_camera(bounds(scene_), static_cast<double>(size.x) / size.y);
}

DataImages Stage::data(const RenderSettings& settings, const std::set<Attribute>& attributes) {
  return render_data(renderer_, camera(settings.size), settings, attributes);
}

Image<glm::vec4> Stage::radiance(const RenderSettings& settings) {
  return render_radiance(renderer_, camera(settings.size), settings);
}

Image<Rgba8> Stage::picture(const RenderSettings& settings) {
  return render_picture(renderer_, camera(settings.size), settings);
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
