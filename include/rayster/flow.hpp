// Ground truth for motion and stereo: optical flow with its occlusion mask, and disparity.
//
//   const rayster::Flow motion =
//       rayster::optical_flow(renderer, scene, camera, next_camera, {{cup, next_world_from_cup}});
//   const rayster::Frame frame = renderer.render(scene, camera, {rayster::Output::depth});
//   const rayster::Image<float> pixels = rayster::disparity(camera, frame.depth, 0.12);
//
// The results are plain values. `optical_flow` is one call of the renderer's, as far as threads and
// errors go, and leaves the scene as it is. `disparity` needs no OpenGL.
#ifndef RAYSTER_FLOW_HPP
#define RAYSTER_FLOW_HPP

#include <cstdint>
#include <map>

#include <rayster/renderer.hpp>

namespace rayster {

/// For the point at each pixel's centre in the first frame. All are 0 where nothing is hit.
struct Flow {
  /// Pixels right and down to where the point is in the next frame, even if it is not seen there.
  Image<glm::vec2> flow;
  /// 1 if it is hidden in the next frame, out of the picture, or cut away by near or far.
  Image<std::uint8_t> occluded;
  /// 1 if `flow` has a value. A point behind the next pinhole, or beyond its lens's reach, has
  /// none.
  Image<std::uint8_t> valid;
};

/// `moved` has the world_from_object of the objects that stand elsewhere in the next frame.
/// `settings` apply to both cameras. Occlusion is traced as Renderer::occluded does it, so `cull`
/// is refused.
Flow optical_flow(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                  const SceneCamera& next_camera, const std::map<ObjectId, glm::dmat4>& moved = {},
                  const RenderSettings& settings = {}, const Progress& progress = {});

/// fx * baseline / depth, with fx in pixels at the depth map's size; 0 where the depth is. It is
/// how far to the left each point is in a camera that stands `baseline` to the right. That holds
/// for a pinhole: distortion gets a warning, and a lens without such an fx is an InputError.
Image<float> disparity(const SceneCamera& camera, const Image<float>& depth, double baseline,
                       const Warn& warn = {});

}  // namespace rayster

#endif  // RAYSTER_FLOW_HPP
