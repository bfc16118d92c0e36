// What a renderer says of a camera, once a frame has shown what it sees.
#include <algorithm>

#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/scene/empty_view.hpp"

namespace rayster {
namespace {

// Nothing if none of the frame's images tells.
std::optional<bool> shows_a_hit(const Frame& frame) {
  std::optional<bool> hit;
  const auto look_at_image = [&](const auto& image, auto miss) {
    if (image.empty() || hit == true) return;
    hit = std::ranges::any_of(image.pixels, [&](auto pixel) { return pixel != miss; });
  };
  look_at_image(frame.id, 0U);
  look_at_image(frame.triangle, -1);
  look_at_image(frame.depth, 0.0F);
  look_at_image(frame.distance, 0.0F);
  look_at_image(frame.normal, glm::vec3(0));
  return hit;
}

// A picture alone does not tell the scene from the background, so this asks in rising order of
// cost.
bool sees_something(Renderer::Impl& renderer, const Scene& scene, SettledView view,
                    const Frame& frame) {
  if (const std::optional<bool> known = shows_a_hit(frame)) return *known;
  const glm::ivec2 size = view.settings.size;
  if (plainly_sees(scene.impl().data(), view.camera, size)) return true;
  for (const int shrink : {16, 1}) {
    view.camera.image_size = view.settings.size = glm::max(size / shrink, 1);
    if (shows_a_hit(renderer.render(scene, view, {{Output::id}}, {})) == true) return true;
  }
  return false;
}

}  // namespace

void Renderer::Impl::warn_of_view(const Scene& scene, const SettledView& view, const Frame& frame) {
  using Kind = CameraWarnings::Kind;
  camera_warnings.check_lens(view.camera, view.settings.size, warn_);
  if (!frame.depth.empty() && camera_warnings.is_due(Kind::depth_behind) &&
      sees_sideways(view.camera)) {
    camera_warnings.give(Kind::depth_behind,
                         ": it also looks sideways, and `depth` is along the forward axis, so it "
                         "is negative behind; `distance` is along each ray",
                         warn_);
  }
  const Box bounds = scene.impl().bounds();
  if (bounds.empty() || !camera_warnings.is_due(Kind::sees_nothing) ||
      sees_something(*this, scene, view, frame)) {
    return;
  }
  camera_warnings.give(Kind::sees_nothing,
                       " sees nothing: " + explain_empty_view(scene.impl().data(), bounds,
                                                              view.camera, view.settings.size),
                       warn_);
}

}  // namespace rayster
