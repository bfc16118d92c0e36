// A camera as files and calibrations describe it: camera.hpp's pose and lens, with an image size,
// lens distortion and depth of field.
//
//   const rayster::SceneCamera camera{
//       .pose = rayster::pose_from_view_from_world(extrinsics, rayster::Axes::opencv),
//       .lens = rayster::Intrinsics{525, 525, 319.5, 239.5, 640, 480, /*z_near=*/0.01}};
//   const std::vector<rayster::SceneCamera> others = rayster::load_cameras("sparse/0");
//
// It is a plain value, and these functions need no OpenGL and may be called from any thread. They
// throw InputError for a camera that cannot work.
#ifndef RAYSTER_SCENE_CAMERA_HPP
#define RAYSTER_SCENE_CAMERA_HPP

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <rayster/camera.hpp>
#include <rayster/error.hpp>
#include <rayster/image.hpp>

namespace rayster {

enum class DistortionModel {
  /// (x/z, y/z) is scaled by (1 + k1 r^2 + k2 r^4 + k3 r^6) / (1 + k4 r^2 + k5 r^4 + k6 r^6), and
  /// shifted by the tangential terms p1 and p2.
  opencv,
  /// A direction at the angle a from the axis lands at the radius a (1 + k1 a^2 + ... + k4 a^8).
  fisheye,
};

/// It acts in OpenCV's axes, before the focal lengths and the principal point.
struct Distortion {
  DistortionModel model = DistortionModel::opencv;
  /// As OpenCV lists them: k1, k2, p1, p2, k3, k4, k5, k6, or k1, k2, k3, k4 for a fisheye.
  std::array<double, 8> coefficients{};

  bool operator==(const Distortion&) const = default;
};

struct SceneCamera {
  std::string name;
  Pose pose;
  Lens lens;
  std::optional<glm::ivec2> image_size;  ///< the size that it was made for; Intrinsics have theirs
  double aperture = 0;                   ///< the lens's diameter in world units; 0 is a pinhole
  double focus_distance = 0;             ///< the depth that is sharp
  std::optional<Distortion> distortion;  ///< only with Intrinsics, and only rays can follow it
  /// The lens's plane is a stand-in, and each scene that the camera looks at gets one that suits
  /// it: the near plane of a perspective camera, the far plane of an orthographic one.
  bool plane_from_scene = false;
};

struct CameraFileOptions {
  Warn warn;
};

/// Whatever `--camera` reads; see docs/camera-files.md. There is at least one.
std::vector<SceneCamera> load_cameras(const std::filesystem::path& path,
                                      const CameraFileOptions& options = {});

/// From and to the text of one camera object of docs/camera-files.md. Read back, a camera renders
/// the same bytes.
SceneCamera camera_from_json(const std::string& text);
std::string camera_to_json(const SceneCamera& camera);

// The rest works at the camera's image size, or 800 by 600 without one, and follows distortion.

/// The rays through the pixel centres, in world space. The directions are unit length, or zero
/// where the lens has no ray.
struct PixelRays {
  Image<glm::dvec3> origins, directions;
};
PixelRays pixel_rays(const SceneCamera& camera);

/// For each world point: u to the right, v down, and its depth. The first pixel's centre is at the
/// Intrinsics' `pixel_center`, and at 0 for any other lens.
std::vector<glm::dvec3> project_points(const SceneCamera& camera,
                                       std::span<const glm::dvec3> points);

/// The world point behind each pixel of a depth map, which may have any size. It is zero where the
/// depth is 0 or not finite.
Image<glm::dvec3> unproject_depth(const SceneCamera& camera, const Image<double>& depth);

}  // namespace rayster

#endif  // RAYSTER_SCENE_CAMERA_HPP
