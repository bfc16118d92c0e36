// Pictures, depth maps and other AOVs in memory, and rays of your own, with no display.
//
//   const rayster::Scene scene("model.glb");
//   rayster::Renderer renderer;
//   const rayster::Frame frame = renderer.render(
//       scene, scene.default_camera(), {rayster::Output::color, rayster::Output::depth});
//   const std::vector<rayster::Ray> rays{{.origin = {0, 9, 0}, .direction = {0, -1, 0}}};
//   const double height = 9 - renderer.cast_rays(scene, rays)[0].t;
//
// A Renderer keeps the last scene that it was given in graphics memory, and on the next call
// uploads only what has changed. It keeps no reference to it. Renderers can be made and destroyed
// in any order, and each can be used from any thread, one call at a time.
//
// All OpenGL calls are made on a thread of the library's, one for each device, which lasts as long
// as the process. So the caller's own context, be it EGL's, GLX's or OSMesa's, is never touched. A
// fork does not copy that thread: once a process has made a Renderer, its forked children get a
// SystemError from every one.
#ifndef RAYSTER_RENDERER_HPP
#define RAYSTER_RENDERER_HPP

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include <rayster/scene.hpp>
#include <rayster/settings.hpp>

namespace rayster {

/// Names a member of Frame.
enum class Output {
  color,
  radiance,
  depth,
  distance,
  position,
  normal,
  camera_normal,
  albedo,
  id,
  triangle,
  barycentric,
};

/// The images that were not asked for are empty.
struct Frame {
  Image<Rgba8> color;         ///< tone-mapped
  Image<glm::vec4> radiance;  ///< linear, after the exposure, premultiplied by its alpha

  // The AOVs: one sample at each pixel's centre. Where nothing is hit they are 0, and `triangle`
  // -1.

  Image<float> depth;              ///< along the camera's forward axis
  Image<float> distance;           ///< from the ray's origin
  Image<glm::vec3> position;       ///< world space
  Image<glm::vec3> normal;         ///< world space, before normal maps, on the side that is seen
  Image<glm::vec3> camera_normal;  ///< the same in OpenCV's axes: x right, y down, z forward
  Image<glm::vec3> albedo;         ///< linear base colour
  Image<ObjectId> id;              ///< instance segmentation
  Image<std::int32_t> triangle;    ///< an index into Scene::faces of that object
  Image<glm::vec2> barycentric;    ///< the point is (1 - x - y) v0 + x v1 + y v2

  /// The stops that `color` and `radiance` were given. Pass it on to keep a metered exposure.
  float exposure = 0;
};

/// The points origin + t * direction with t from t_min to t_max, in world space. A ray misses if
/// its direction is zero or anything about it is NaN, or if its origin or direction is infinite.
struct Ray {
  glm::dvec3 origin{0};
  glm::dvec3 direction{0};
  double t_min = 0;
  double t_max = std::numeric_limits<double>::infinity();
};

/// The defaults are a miss.
struct Hit {
  double t = std::numeric_limits<double>::infinity();  ///< in lengths of the direction
  ObjectId id = 0;
  std::int32_t triangle = -1;
  glm::vec2 barycentric{0};
  glm::vec3 normal{0};  ///< the triangle's own, by its winding: unit length, in world space
};

struct RendererOptions {
  std::optional<int> device;  ///< as `rayster info` numbers them; by default the first that works
  Warn warn;
};

/// Its calls throw InputError for bad arguments, SystemError if the driver fails, and Cancelled.
class Renderer {
 public:
  explicit Renderer(const RendererOptions& options = {});
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  Frame render(const Scene& scene, const SceneCamera& camera, const std::set<Output>& outputs,
               const RenderSettings& settings = {}, const Progress& progress = {});

  /// The nearest hit of each ray. Rays see what the AOVs see: both sides of a triangle, glass, and
  /// no holes of alpha. No ray slips between triangles that share an edge.
  std::vector<Hit> cast_rays(const Scene& scene, std::span<const Ray> rays,
                             const Progress& progress = {});

  /// For each ray, 1 if it hits anything and else 0. It stops at the first hit that it finds.
  std::vector<std::uint8_t> occluded(const Scene& scene, std::span<const Ray> rays,
                                     const Progress& progress = {});

  class Impl;  ///< the library's own
  Impl& impl() { return *impl_; }

 private:
  std::unique_ptr<Impl> impl_;
};

}  // namespace rayster

#endif  // RAYSTER_RENDERER_HPP
