// How a frame is rendered. Each setting is a flag of `rayster render`; docs/rendering.md says more.
//
//   renderer.render(scene, camera, {Output::color},
//                   {.view = View::pathtrace, .size = {1920, 1080}, .samples = 256});
//
// These are plain values. Later versions add members at the end.
#ifndef RAYSTER_SETTINGS_HPP
#define RAYSTER_SETTINGS_HPP

#include <cstdint>
#include <optional>

#include <rayster/camera.hpp>

namespace rayster {

enum class View { raytrace, raster, hybrid, pathtrace };

/// How the path tracer finds light: by sampling the lights, by sampling the materials, or by
/// multiple importance sampling of both. They give the same picture with different noise.
enum class Sampling { mis, lights, materials };

enum class Tonemap { neutral, aces, none };

enum class Axis { x, y, z };

/// How linear radiance becomes a picture.
struct Display {
  float exposure = 0;  ///< stops
  Tonemap tonemap = Tonemap::neutral;
  /// Meters the frame, and adds the stops that it needs to `exposure`.
  bool auto_exposure = false;
};

/// How a camera is placed that shows a whole scene.
struct Framing {
  Axis up = Axis::y;
  /// Degrees about `up`, counter-clockwise from above. 0 looks at the front: from +Z, or from -Y if
  /// Z is up.
  std::optional<double> azimuth;
  std::optional<double> elevation;  ///< degrees above the horizon, from -90 to 90
  bool fit = false;  ///< the geometry fills the picture, rather than its bounding box
};

struct RenderSettings {
  View view = View::raytrace;
  glm::ivec2 size{0};  ///< in pixels; 0 by 0 is the camera's, else the scene's, else 800 by 600
  DepthMode depth_mode = DepthMode::reversed;
  Unprojection unprojection = Unprojection::chain;
  bool cull = false;               ///< hide the backs of single-sided materials
  bool ignore_distortion = false;  ///< treat the camera as a pinhole
  int tile_side = 4096;            ///< at most 4096; smaller tiles need less graphics memory

  // The AOVs depend on none of the rest.

  std::optional<int> samples;  ///< for each pixel; 8 by default, and 64 when path-traced
  std::optional<int> bounces;  ///< 8 by default, and 32 when path-traced
  std::uint32_t seed = 0;
  bool shadows = true;
  bool transparent = false;  ///< the background becomes alpha
  bool denoise = false;      ///< needs View::pathtrace
  Sampling sampling = Sampling::mis;
  Display display;
  /// Seconds, after which the picture gets no more samples once every pixel has one.
  std::optional<double> time_limit;
  /// A cancelled render returns its picture as far as it has come, if it has begun.
  bool keep_unfinished = false;
  /// A shadow catcher under the scene: a plane that shows only the shadows that fall on it.
  bool ground = false;
  Axis up = Axis::y;  ///< of the ground and of the environment
};

/// Limits the threads on which rayster reads files, builds BVHs and compares images, for the whole
/// process. 0, the default, is one for each core. A software driver has threads of its own:
/// llvmpipe takes their number from the environment variable LP_NUM_THREADS.
void set_thread_limit(int threads);

}  // namespace rayster

#endif  // RAYSTER_SETTINGS_HPP
