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
#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <rayster/camera.hpp>
#include <rayster/error.hpp>
#include <rayster/image.hpp>

namespace rayster {

/// Each names its coefficients in their order. docs/lenses.md has the formulas.
enum class DistortionModel {
  opencv,              ///< k1 k2 p1 p2 k3 k4 k5 k6 s1 s2 s3 s4 tau_x tau_y, as cv::projectPoints
  fisheye,             ///< k1 k2 k3 k4, as cv::fisheye, and on beyond 90 degrees from the axis
  nerfstudio,          ///< k1 k2 k3 k4 p1 p2, where k4 multiplies r^8
  thin_prism_fisheye,  ///< k1 k2 p1 p2 k3 k4 sx1 sy1, as in COLMAP
  fisheye624,          ///< k0 k1 k2 k3 k4 k5 p0 p1 s0 s1 s2 s3, as in Project Aria
  fov,                 ///< omega
  division,            ///< k
  eucm,                ///< alpha beta
  double_sphere,       ///< xi alpha
  omni,                ///< xi k1 k2 p1 p2
  /// A panorama: a direction lands at its longitude and latitude, in radians. With fx = width / 2pi
  /// and fy = height / pi, the image holds the whole sphere.
  equirectangular,
};

/// It acts in OpenCV's axes, before the focal lengths and the principal point.
struct Distortion {
  DistortionModel model = DistortionModel::opencv;
  std::array<double, 14> coefficients{};  ///< those that the model does not have are 0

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

  // What a file said besides. None of it changes a picture.

  std::string other_name;  ///< a glTF camera's own name, where `name` is its node's
  /// Its number in its file, where lost frames before it make that differ from its index.
  std::optional<std::size_t> frame;
  std::optional<Pose> original_pose;  ///< in CameraWorld::original, if that is another world
};

enum class CameraWorld {
  saved,     ///< the poses as they stand in the file
  original,  ///< with a NeRF file's `applied_transform` undone, which is mostly COLMAP's world
};

struct CameraFileOptions {
  Warn warn;
  /// A trajectory, as a file or a folder. Each pose gives one camera, with the camera file's lens.
  std::optional<std::filesystem::path> poses;
  CameraWorld world = CameraWorld::saved;
  std::optional<glm::ivec2> size;  ///< the size of the calibration, for a file that states none
};

/// Whatever `--camera` reads; see docs/camera-files.md. There is at least one. A pose that is not
/// finite is left out, with a warning.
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
/// Intrinsics' `pixel_center`, and at 0 for any other lens. Nothing is clipped; u and v are NaN
/// only where the lens's formula has no value.
std::vector<glm::dvec3> project_points(const SceneCamera& camera,
                                       std::span<const glm::dvec3> points);

/// The world point behind each pixel of a depth map, which may have any size. It is zero where the
/// depth is 0 or not finite.
Image<glm::dvec3> unproject_depth(const SceneCamera& camera, const Image<double>& depth);

}  // namespace rayster

#endif  // RAYSTER_SCENE_CAMERA_HPP
