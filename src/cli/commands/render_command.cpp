#include "cli/commands/render_command.hpp"

#include <sys/resource.h>

#include <csignal>
#include <future>

#include <rayster/flow.hpp>
#include <rayster/renderer.hpp>

#include "cli/batch/render_frames.hpp"
#include "cli/flags/appearance_flags.hpp"
#include "cli/flags/scene_flags.hpp"
#include "cli/process/console.hpp"
#include "cli/process/stop_signals.hpp"
#include "rayster/api/validate.hpp"
#include "rayster/io/cameras/camera_writer.hpp"
#include "rayster/io/gzip.hpp"

namespace rayster::cli {

namespace {

OutputFiles wanted_outputs(const RenderOptions& options, const Setup& setup) {
  if (!options.outputs.empty() || !options.cameras_file.empty()) return options.outputs;
  const char* rest = setup.cameras.size() > 1 ? "_{frame}.png" : ".png";
  return {{OutputFlag::picture, without_gz(options.scene).stem() += rest}};
}

ImageNeeds images_for(const RenderOptions& options) {
  const OutputFiles& outputs = options.outputs;
  const bool only_the_default = outputs.empty() && options.cameras_file.empty();
  if (only_the_default || outputs.contains(OutputFlag::picture)) return ImageNeeds::all;
  return outputs.contains(OutputFlag::albedo) ? ImageNeeds::base_color : ImageNeeds::alpha;
}

// It takes as long as reading a small model. What goes wrong is reported when it is really needed.
// Under a limit on memory a driver may crash, and that must not hide a bad file's error.
std::future<void> start_driver_early(std::optional<int> device) {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return {};
  }
  return std::async(std::launch::async, [device] { const Renderer opened({.device = device}); });
}

// Before any work is done.
void require_ground_truth_inputs(const RenderOptions& options, const Setup& setup) {
  const bool wants_disparity = options.outputs.contains(OutputFlag::disparity);
  if (wants_disparity != options.baseline.has_value()) {
    throw input_error("--disparity and --baseline go together");
  }
  for (std::size_t i = 0; wants_disparity && i < setup.cameras.size(); ++i) {
    disparity(setup.cameras[i], Image<float>({1, 1}), options.baseline.value_or(0));
  }
  for (const auto& [flag, file] : options.outputs) {
    if (needs_next_frame(flag) && setup.cameras.size() < 2) {
      throw input_error("{}: it goes from each frame to the next, and there is only one camera",
                        flag_of(flag));
    }
  }
}

int run_render(const RenderOptions& options) {
  const Path& cameras_file = options.cameras_file;
  validate_settings(settings_for(options, {}));
  require_fitting_formats(options.outputs, options.settings.transparent);
  if (!cameras_file.empty()) require_ending("--write-cameras", cameras_file, {".json"});
  const bool writes_cameras = !cameras_file.empty() && !options.batch.skips(cameras_file);

  const std::future<void> driver = start_driver_early(options.device);
  SceneOptions to_load = options;
  to_load.images = images_for(options);
  const Setup setup = load_setup(to_load);
  if (driver.valid()) driver.wait();
  require_ground_truth_inputs(options, setup);
  const std::vector<FramePlan> frames =
      plan_frames(options.batch, wanted_outputs(options, setup), setup.cameras);
  std::vector<Path> files;
  for (const FramePlan& frame : frames) {
    for (const auto& [output, file] : frame.files) files.push_back(file);
  }
  if (writes_cameras) files.push_back(cameras_file);
  require_safe_outputs(files, setup);

  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error, as a full disk is
  if (!frames.empty()) render_frames(options, setup, frames);
  obey_stop_signal();
  // All of them, whatever the shard: each shard writes the same.
  if (writes_cameras) {
    write_file(cameras_file, encode_cameras(setup.cameras, CameraForm::calibrated));
  }
  return exit_done;
}

void add_render_flags(Command& command, RenderOptions& options) {
  add_scene_flags(command, options);
  add_output_flags(command, options.outputs);
  command.add_number("--depth-scale", "N", "The steps of a depth PNG in one unit (default: 1000)",
                     options.depth_scale, 1e-12, 1e12);
  command.add_number("--baseline", "B",
                     "For --disparity: how far the right camera stands from this one",
                     options.baseline, 1e-12, 1e12);
  command.add_path("--write-cameras", "The cameras' intrinsics and poses, as .json",
                   options.cameras_file);
  add_appearance_flags(command, options);
  command.add_switch("--transparent", "Leave the background out, as alpha",
                     options.settings.transparent);
  command.add_number("--time-limit", "SECONDS",
                     "End each picture after this long, even if it is short of --spp",
                     options.settings.time_limit, 0.001, 1e9);
  add_batch_flags(command, options.batch);
  add_device_flag(command, options);
  command.set_footer(R"(With several cameras, each output's name holds {frame} or {name}.
Ctrl-C writes a single picture as far as it has come, and ends a batch at its last whole frame.

Examples:
  rayster render bunny.obj
  rayster render scene.json --view raster --size 1920x1080 -o raster.png
  rayster render scene.json --camera camera.json --depth depth.npy --normal normal.exr
  rayster render bunny.obj --orbit 36 -o rgb/{frame}.png --write-cameras cameras.json
  rayster render scan.ply --camera sparse/0 --depth depth/{name}.png --shard 0/4)");
}

}  // namespace

void add_render_command(CommandLine& command_line) {
  command_line.add("render", "Render a scene to files", add_render_flags, run_render);
}

}  // namespace rayster::cli
