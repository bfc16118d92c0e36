#include "cli/commands/setup.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/process/console.hpp"
#include "rayster/io/cameras/camera_file.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "rayster/render/gpu_scene/gpu_scene.hpp"
#include "rayster/scene/framing.hpp"

namespace rayster::cli {

namespace {

std::optional<SceneCamera> camera_of_scene(const SceneData& scene, const std::string& choice) {
  const auto named = std::ranges::find(scene.cameras, choice, &SceneCamera::name);
  if (named != scene.cameras.end()) return *named;
  for (std::size_t i = 0; i < scene.cameras.size(); ++i) {
    if (choice == std::to_string(i)) return scene.cameras[i];
  }
  const auto other = std::ranges::find(scene.cameras, choice, &SceneCamera::other_name);
  if (other != scene.cameras.end() && !choice.empty()) return *other;
  return std::nullopt;
}

std::string list_of_cameras(const SceneData& scene) {
  std::vector<std::string> entries;
  for (const SceneCamera& camera : scene.cameras) {
    entries.push_back(camera.name.empty() ? std::to_string(entries.size())
                                          : fmt::format("{} \"{}\"", entries.size(), camera.name));
  }
  return entries.empty() ? "none" : fmt::format("{}", fmt::join(entries, ", "));
}

std::vector<SceneCamera> chosen_cameras(const SceneOptions& options, const SceneData& scene,
                                        glm::ivec2 size, ImportContext& context) {
  const std::string choice = options.camera.value_or("");
  std::optional<SceneCamera> own;
  Framing framing = options.framing;
  framing.up = options.settings.up;
  if (options.camera && places_camera(framing)) {
    throw input_error("--camera: --fit, --azimuth and --elevation place a camera of their own");
  }
  if (options.camera) {
    own = camera_of_scene(scene, choice);
  } else if (scene.cameras.empty() || places_camera(framing)) {
    if (options.poses)
      throw input_error("--poses: it needs a lens; name a calibration with --camera");
    own = framing_camera(scene, bounds(scene), static_cast<double>(size.x) / size.y, framing,
                         options.orbit.has_value());
  } else {
    own = scene.cameras[0];
  }
  if (own) {
    if (scene.image_size) own->image_size = scene.image_size;
    if (options.camera_world == CameraWorld::original) {
      print_warning("--camera-world: a scene's own camera has no applied_transform to undo");
    }
    return options.poses ? cameras_along(*options.poses, *own, context) : std::vector{*own};
  }
  std::error_code ignored;
  if (!Path(choice).has_extension() && !std::filesystem::exists(choice, ignored)) {
    throw input_error("--camera: \"{}\" is neither a file nor one of the cameras of {}: {}", choice,
                      options.scene.string(), list_of_cameras(scene));
  }
  std::vector<SceneCamera> cameras = load_cameras(
      choice, {.poses = options.poses, .world = options.camera_world, .size = options.size},
      context);
  const Box box = bounds(scene);
  for (SceneCamera& camera : cameras) camera = with_scene_planes(std::move(camera), box);
  return cameras;
}

void warn_of_odd_cameras(Setup& setup) {
  for (std::size_t i = 0; i < setup.cameras.size(); ++i) {
    setup.warnings.label = fmt::format("camera {}", frame_number(setup.cameras, i));
    setup.warnings.check_lens(setup.cameras[i], image_size_of(setup.cameras[i]), print_warning);
  }
}

}  // namespace

Setup load_setup(const SceneOptions& options) {
  ImportContext context{.warn = print_warning,
                        .time = options.time,
                        .images = options.images,
                        .variant = options.variant};
  Setup setup{.scene = scene_from_data(load_scene(options.scene, context))};
  if (options.environment) {
    setup.scene.set_environment(choose_environment(*options.environment, context));
  }
  const SceneData& scene = setup.scene.impl().data();
  const glm::ivec2 size = options.size.value_or(scene.image_size.value_or(options.usual_size));
  setup.cameras = chosen_cameras(options, scene, size, context);
  for (SceneCamera& camera : setup.cameras) {
    if (options.size || !camera.image_size) camera.image_size = size;
    if (options.ignore_distortion) camera.distortion.reset();
    const TileTask trial(camera, settings_for(options, camera),
                         {});  // refuses before any work is done
  }
  warn_of_odd_cameras(setup);
  if (options.orbit) {
    if (setup.cameras.size() > 1) {
      throw input_error("--orbit: it starts from one camera, and {} holds {}",
                        options.poses.value_or(options.camera.value_or("")).string(),
                        setup.cameras.size());
    }
    setup.cameras =
        orbit(setup.cameras[0], setup.scene.impl().bounds(), *options.orbit, options.settings.up);
  }
  setup.inputs = std::move(context.files);
  setup.photographs = std::move(context.photographs);
  return setup;
}

RenderSettings settings_for(const SceneOptions& options, const SceneCamera& camera) {
  RenderSettings settings = options.settings;
  settings.size = camera.image_size.value_or(options.usual_size);
  return settings;
}

void require_safe_outputs(const std::vector<Path>& outputs, const Setup& setup) {
  std::set<Path> inputs, photographs, taken;
  for (const Path& input : setup.inputs) inputs.insert(real_path(input));
  for (const Path& photograph : setup.photographs) {
    std::error_code ignored;
    if (std::filesystem::exists(photograph, ignored)) photographs.insert(real_path(photograph));
  }
  for (const Path& output : outputs) {
    if (inputs.contains(real_path(output))) {
      throw input_error("{}: it is an input, and an output must not replace it", output.string());
    }
    if (photographs.contains(real_path(output))) {
      throw input_error(
          "{}: it is one of the cameras' photographs; choose another folder, or "
          "remove it",
          output.string());
    }
    if (!taken.insert(real_path(output)).second) {
      throw input_error("{}: two outputs have this name", output.string());
    }
  }
  for (const Path& output : outputs) require_writable(output);
}

void require_ending(const char* flag, const Path& path, const std::vector<std::string>& endings) {
  if (std::ranges::find(endings, ending_of(path)) == endings.end()) {
    throw input_error("{}: {} writes {}", path.string(), flag, fmt::join(endings, ", "));
  }
}

}  // namespace rayster::cli
