#include "rayster/render/gpu_scene/gpu_lens.hpp"

#include <glm/gtc/type_ptr.hpp>

namespace rayster {

std::pair<int, gpu::Distortion> lens_for_gpu(const SceneCamera& camera) {
  if (!camera.distortion) return {gpu::DISTORTION_NONE, {}};
  const LensModel lens(*camera.distortion);
  return {gpu::DISTORTION_PINHOLE + static_cast<int>(lens.base),
          {.untilt = glm::dmat4(lens.untilt),
           .above = glm::make_vec4(lens.above.data()),
           .below = glm::make_vec4(lens.below.data()),
           .prism = lens.prism,
           .above_more = glm::make_vec2(&lens.above[4]),
           .tangential = lens.tangential,
           .shape = lens.shape,
           .reach = static_cast<float>(lens.reach),
           .radial_first = lens.radial_first,
           .clips_by_distance = sees_sideways(camera)}};
}

}  // namespace rayster
