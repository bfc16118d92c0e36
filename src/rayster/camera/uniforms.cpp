// The one place where the camera is rounded to float.
#include <cstddef>

#include "internal.hpp"

namespace rayster {

using namespace camera_internal;

// Matrices and vec4s only, so C++, std140 and std430 agree.
static_assert(offsetof(CameraUniforms, screen_center) == 256 && sizeof(CameraUniforms) == 352);

CameraUniforms to_uniforms(const Camera& camera) {
  const Projection& projection = camera.projection;
  const auto [center, scale] = viewport_transform(camera.viewport, projection.depth_mode);
  const glm::dvec2 range = ndc_depth_range(projection.depth_mode);

  CameraUniforms uniforms{};
  uniforms.clip_from_view = glm::mat4(projection.clip_from_view);
  uniforms.view_from_clip = glm::mat4(projection.view_from_clip);
  uniforms.world_from_view = glm::mat4(glm::mat3(camera.pose.world_from_view));
  uniforms.view_from_world = glm::transpose(uniforms.world_from_view);
  uniforms.screen_center = glm::dvec4(center, 0);
  uniforms.screen_scale = glm::dvec4(scale, 0);
  uniforms.ndc_depth = glm::dvec4(range, 0, 0);
  if (const std::optional<ViewVolume>& volume = projection.volume) {
    uniforms.madd_k = volume->perspective ? glm::vec4(1, 0, 0, 0) : glm::vec4(0, 1, 0, 0);
    uniforms.madd_scale_bias = glm::dvec4(volume->high - volume->low, volume->low);
    uniforms.madd_depth = depth_from_ndc(*volume, projection.depth_mode);
  }
  return uniforms;
}

}  // namespace rayster
