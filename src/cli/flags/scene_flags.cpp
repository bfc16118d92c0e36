#include "cli/flags/scene_flags.hpp"

#include <algorithm>
#include <charconv>

#include "rayster/base/limits.hpp"

namespace rayster::cli {

namespace {

glm::ivec2 parse_size(const std::string& text) {
  glm::ivec2 size(0);
  const char* end = text.data() + text.size();
  const char* cross = std::from_chars(text.data(), end, size.x).ptr;
  const bool whole =
      (*cross == 'x' || *cross == 'X') && std::from_chars(cross + 1, end, size.y).ptr == end;
  if (!whole || std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limits::image_side ||
      static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    throw input_error(
        "--size: expected WxH, as in 800x600, with sides from 1 to {} and at most {} "
        "pixels, not \"{}\"",
        limits::image_side, limits::image_pixels, text);
  }
  return size;
}

}  // namespace

void add_scene_flags(Command& command, SceneOptions& options) {
  command.add_argument("SCENE", true, "A JSON scene or a model file", options.scene);
  command.add_text("--size", "WxH", "In pixels (default: the camera's, the scene's or 800x600)",
                   [&](const std::string& text) { options.size = parse_size(text); });
  command.add_text("--camera", "NAME|INDEX|FILE",
                   "One of the scene's cameras, or those of COLMAP, NeRF, OpenCV, ROS and others",
                   [&](const std::string& text) { options.camera = text; });
  command.add_text("--poses", "FILE|FOLDER",
                   "A trajectory for the camera's lens: TUM, KITTI, Replica, Redwood or ScanNet",
                   [&](const std::string& text) { options.poses = text; });
  command.add_choice("--camera-world", "original undoes a NeRF file's applied_transform",
                     options.camera_world, {"saved", "original"});
  command.add_number("--orbit", "N", "A turntable: N cameras, from this one around what it shows",
                     options.orbit, 1, 100'000);
  command.add_switch("--fit", "Frame the model so that it fills the picture", options.framing.fit);
  command.add_number("--azimuth", "DEGREES",
                     "Frame it from this side; 0 is the front (default: 26.6)",
                     options.framing.azimuth, -1e6, 1e6);
  command.add_number("--elevation", "DEGREES", "Frame it from this far above (default: 17.4)",
                     options.framing.elevation, -90.0, 90.0);
  command.add_choice("--up", "The model's up axis, for framing, orbits, ground and environment",
                     options.settings.up, {"x", "y", "z"});
  command.add_switch("--ignore-distortion", "Treat a camera with lens distortion as a pinhole",
                     options.ignore_distortion);
  command.add_number("--time", "SECONDS", "Pose the animations at this time (default: at rest)",
                     options.time, -1e9, 1e9);
  command.add_text("--variant", "NAME",
                   "One of a glTF's material variants, as `rayster info` lists",
                   [&](const std::string& text) { options.variant = text; });
  command.add_switch("--cull", "Hide the backs of single-sided materials", options.settings.cull);
  command.add_choice("--depth-mode", "How depth is laid out in NDC", options.settings.depth_mode,
                     {depth_mode_names.begin(), depth_mode_names.end()});
  command.add_choice("--unproject", "The way back from NDC to view space",
                     options.settings.unprojection,
                     {unprojection_names.begin(), unprojection_names.end()});
}

void add_device_flag(Command& command, SceneOptions& options) {
  command.add_number("--device", "N", "The GPU, as `rayster info` numbers them", options.device, 0,
                     1023);
  command.add_text(
      "--threads", "N", "The most threads to work on (default: one for each core)",
      [](const std::string& text) {
        const auto threads = static_cast<int>(Command::number_in("--threads", text, 1, 4096, true));
        set_thread_limit(threads);
        setenv("LP_NUM_THREADS", std::to_string(threads).c_str(), 1);  // llvmpipe's own
      });
}

}  // namespace rayster::cli
