// One camera for a rasterizer and a ray tracer.
//
//   world -> view -> clip -> (divide by w) -> NDC -> (viewport) -> screen, and back.
//
// Whatever convention a camera is given in, it is held in OpenGL's: view space has x right and y
// up and looks along -z, and NDC y points up. Matrices are column-major, act on column vectors and
// are named to_from. Angles are radians. Everything is double until `to_uniforms`.
//
//   const Camera camera{look_at(eye, target, up),
//                       make_projection(Perspective{.fov = 0.8, .z_near = 0.1}, 640.0 / 480),
//                       Viewport{.size = {640, 480}}};
//   const glm::dvec3 screen = project(camera, world).screen;
//   const glm::dvec3 again = unproject(camera, screen).world;
//
// A function that is given a camera that cannot work throws CameraError with the reason.
#ifndef RAYSTER_CAMERA_HPP
#define RAYSTER_CAMERA_HPP

#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <rayster/camera.glsl>  // CameraUniforms

namespace rayster {

class CameraError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// ---- Where the camera stands ----

/// How someone else's view space lies.
enum class Axes {
  opengl,    ///< x right, y up, looks along -z
  opencv,    ///< x right, y down, looks along +z
  direct3d,  ///< x right, y up, looks along +z: left-handed
};

/// The eye is kept apart from the rotation so that it can be subtracted first, in double.
struct Pose {
  glm::dvec3 eye{0};
  /// Orthonormal columns: right, up, backward. The determinant is -1 for a mirrored pose, which
  /// reverses the winding of every triangle on screen.
  glm::dmat3 world_from_view{1};
};

/// Right is forward x up, or up x forward for Axes::direct3d.
Pose look_at(const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up,
             Axes axes = Axes::opengl);

/// The matrix may turn, mirror and move, but not scale or shear. Rounding of up to 1e-3 is removed.
Pose pose_from_world_from_view(const glm::dmat4& matrix, Axes axes = Axes::opengl);
Pose pose_from_view_from_world(const glm::dmat4& matrix, Axes axes = Axes::opengl);

glm::dmat4 world_from_view(const Pose& pose, Axes axes = Axes::opengl);
glm::dmat4 view_from_world(const Pose& pose, Axes axes = Axes::opengl);

// ---- What it sees ----

/// NDC z at the near and the far plane.
enum class DepthMode {
  reversed,     ///< 1, 0. In a float buffer, even relative precision at every distance.
  zero_to_one,  ///< 0, 1. Direct3D and Vulkan; OpenGL under glClipControl.
  opengl,       ///< -1, 1
};

/// Where NDC y points. Vulkan's points down.
enum class ClipY { up, down };

inline constexpr double infinite_far = std::numeric_limits<double>::infinity();

/// A centred frustum with the image's aspect ratio.
struct Perspective {
  double fov = 0;  ///< the whole angle, vertical unless `horizontal`
  double z_near = 0;
  double z_far = infinite_far;
  bool horizontal = false;
};

/// As glFrustum: the sides are measured on the near plane, x right and y up.
struct Frustum {
  double left = 0, right = 0, bottom = 0, top = 0;
  double z_near = 0;
  double z_far = infinite_far;
};

/// As glOrtho. `z_near` may be zero or negative.
struct Orthographic {
  double left = 0, right = 0, bottom = 0, top = 0;
  double z_near = 0, z_far = 0;
};

/// A centred box with the image's aspect ratio.
struct OrthographicHeight {
  double height = 0;
  double z_near = 0, z_far = 0;
};

/// A calibrated pinhole: u = fx x/z + skew y/z + cx and v = fy y/z + cy in OpenCV's axes, with v
/// growing downwards. An image of another size than `width` x `height` shows the same view.
struct Intrinsics {
  double fx = 0, fy = 0, cx = 0, cy = 0;
  int width = 0, height = 0;
  double z_near = 0;
  double z_far = infinite_far;
  double skew = 0;
  double pixel_center = 0;  ///< u and v of the first pixel's centre: 0 in OpenCV, 0.5 in COLMAP
};

/// Any invertible projection matrix, oblique near planes included, with the conventions it is in.
struct ClipMatrix {
  glm::dmat4 clip_from_view{1};
  DepthMode clip_depth = DepthMode::opengl;
  ClipY clip_y = ClipY::up;
  Axes axes = Axes::opengl;
};

using Lens =
    std::variant<Perspective, Frustum, Orthographic, OrthographicHeight, Intrinsics, ClipMatrix>;

/// A frustum or a box by its parameters. Every lens but ClipMatrix comes down to one.
struct ViewVolume {
  bool perspective = true;
  glm::dvec2 low{0}, high{0};  ///< the image's bottom left and top right corners, at depth 1
  double shear = 0;            ///< the corners bound x + shear * y, not x
  double z_near = 0, z_far = 0;
};

/// Made by `make_projection`, `crop` or `jitter`, which keep its members in agreement.
struct Projection {
  glm::dmat4 clip_from_view{1};
  glm::dmat4 view_from_clip{1};  ///< in closed form where there is a `volume`
  DepthMode depth_mode = DepthMode::opengl;
  std::optional<ViewVolume> volume;
};

/// `aspect` is the image's width over its height; only Perspective and OrthographicHeight heed it.
Projection make_projection(const Lens& lens, double aspect,
                           DepthMode depth_mode = DepthMode::reversed);

/// The projection's matrix for a renderer with other conventions.
glm::dmat4 clip_from_view(const Projection& projection, Axes axes, ClipY clip_y = ClipY::up);

/// NDC z at the near (x) and the far (y) plane.
glm::dvec2 ndc_depth_range(DepthMode depth_mode);

// ---- Where the picture goes ----

enum class ScreenOrigin { bottom_left, top_left };

/// Screen x and y are in pixels, and the centre of pixel (i, j) is (i + 0.5, j + 0.5). Screen z is
/// the value in the depth buffer.
struct Viewport {
  glm::dvec2 size{1};
  glm::dvec2 offset{0};          ///< of the viewport's corner from the screen's origin
  glm::dvec2 depth_range{0, 1};  ///< as glDepthRange: screen z at the lowest and highest NDC z
  ScreenOrigin origin = ScreenOrigin::bottom_left;
};

/// The projection that shows one tile of `viewport`'s picture, to be drawn into a viewport of the
/// tile's size. `offset` and `size` are in the screen coordinates of the whole picture.
Projection crop(const Projection& projection, const Viewport& viewport, const glm::dvec2& offset,
                const glm::dvec2& size);

/// The projection whose pixel centres see what `projection` sees at centre + `pixels`.
Projection jitter(const Projection& projection, const Viewport& viewport, const glm::dvec2& pixels);

// ---- There and back ----

struct Camera {
  Pose pose;
  Projection projection;
  Viewport viewport;
};

/// One point in every space.
struct Coordinates {
  glm::dvec3 screen{0};
  glm::dvec3 ndc{0};
  glm::dvec4 clip{0};
  glm::dvec3 view{0};  ///< -view.z is the depth: the distance along the forward axis
  glm::dvec3 world{0};
};

/// Four ways from the screen to view space. They give the same point; camera.glsl has each too.
enum class Unprojection {
  chain,         ///< undoes each step in turn, recovering clip w. Every camera.
  inverse,       ///< multiplies by the inverse matrix and divides. Every camera.
  coefficients,  ///< uses four numbers of the matrix. Centred frusta and boxes.
  madd,          ///< multiply-adds from the volume's parameters. Frusta and boxes without skew.
};

/// Why `method` does not apply to `projection`; nothing if it does.
std::optional<std::string> why_not(Unprojection method, const Projection& projection);

/// Nothing is clipped: the point is in view if clip.w > 0 and `ndc` is within its ranges.
Coordinates project(const Camera& camera, const glm::dvec3& world);

/// Throws if `method` does not apply.
/// A point on an infinite far plane has no finite coordinates: use `camera_ray` for directions.
Coordinates unproject(const Camera& camera, const glm::dvec3& screen,
                      Unprojection method = Unprojection::chain);

/// The depth of the point that `screen` names: a depth buffer's value, linearised.
double linear_depth(const Camera& camera, const glm::dvec3& screen);

/// The points origin + t * direction with t in [t_min, t_max]: all that a rasterizer would draw at
/// one place on the screen. Nothing is drawn there if t_min > t_max.
struct CameraRay {
  glm::dvec3 origin{0};     ///< world space; the point of the ray's line nearest to the eye
  glm::dvec3 direction{0};  ///< world space, unit length
  double t_min = 0;
  double t_max = 0;  ///< infinite for an infinite far plane
};

CameraRay camera_ray(const Camera& camera, const glm::dvec2& screen);

/// The camera in floats, laid out for a std140 or std430 block, for the functions of camera.glsl.
/// Their world space is camera-relative: subtract `camera.pose.eye`, in double, from whatever you
/// upload.
CameraUniforms to_uniforms(const Camera& camera);

}  // namespace rayster

#endif  // RAYSTER_CAMERA_HPP
