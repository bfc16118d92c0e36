// What the commands that look at a scene share: their flags, and the scene and cameras they name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rayster/api/scene_impl.hpp"
#include "rayster/io/import.hpp"
#include "rayster/render/settings.hpp"
#include "rayster/scene/camera_warnings.hpp"

namespace rayster::cli {

enum class ExposureFlag { absent, stops, automatic };

struct SceneOptions {
  Path scene;
  std::optional<std::string> camera;
  std::optional<Path> poses;
  CameraWorld camera_world = CameraWorld::saved;
  std::optional<int> orbit;
  bool ignore_distortion = false;
  std::optional<glm::ivec2> size;
  glm::ivec2 usual_size = default_size;  ///< where neither the camera nor the scene has one
  std::optional<double> time;
  std::optional<std::string> variant;
  std::optional<std::string> environment;
  ImageNeeds images = ImageNeeds::all;
  std::optional<int> device;
  Framing framing;  ///< but for its up axis, which is that of the settings
  ExposureFlag exposure = ExposureFlag::absent;
  RenderSettings settings;  ///< but for its size, which is each camera's own
};

struct Setup {
  Scene scene;
  std::vector<SceneCamera> cameras;  ///< at least one, each with an image size
  std::vector<Path> inputs;          ///< every file that was read
  std::vector<Path> photographs;     ///< see ImportContext
  CameraWarnings warnings;           ///< those that were given
};

/// Throws InputError for anything that is wrong with the files or the cameras. Needs no OpenGL.
Setup load_setup(const SceneOptions& options);

RenderSettings settings_for(const SceneOptions& options, const SceneCamera& camera);

/// Throws unless each of `outputs` can be written, and is no input, no photograph of the
/// cameras and no other output.
void require_safe_outputs(const std::vector<Path>& outputs, const Setup& setup);

/// Throws InputError unless `path` has one of `endings`, in any letter case.
void require_ending(const char* flag, const Path& path, const std::vector<std::string>& endings);

}  // namespace rayster::cli
