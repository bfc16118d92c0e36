#include "cli/batch/render_frames.hpp"

#include <algorithm>
#include <csignal>

#include <rayster/renderer.hpp>

#include "cli/batch/background_writer.hpp"
#include "cli/batch/ground_truth_files.hpp"
#include "cli/batch/output_encoding.hpp"
#include "cli/batch/progress_bar.hpp"
#include "cli/commands/exposure_choice.hpp"
#include "cli/process/console.hpp"
#include "cli/process/stop_signals.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/io/cameras/camera_file.hpp"

namespace rayster::cli {
namespace {

// A batch gets no unfinished picture, because --skip-existing would take it for a finished one.
bool is_batch(const RenderOptions& options, const Setup& setup) {
  return setup.cameras.size() > 1 || options.batch.skip_existing;
}

// `show` is told the fraction of the frame that is done. Throws Cancelled to give it up.
std::vector<PendingFile> render_files(Renderer& renderer, const RenderOptions& options,
                                      const Setup& setup, const FramePlan& plan,
                                      const std::function<void(double)>& show) {
  const SceneCamera& camera = setup.cameras[plan.index];
  RenderSettings settings = settings_for(options, camera);
  settings.keep_unfinished = !is_batch(options, setup);
  renderer.impl().camera_warnings.label =
      fmt::format("camera {}", frame_number(setup.cameras, plan.index));
  const Warn& warn = renderer.impl().warn();
  const Progress progress = [&](double fraction) {
    const int stop = stop_signal();
    if (stop != 0 && stop != SIGINT) throw Cancelled();
    show(fraction);
    return stop == 0;
  };

  std::vector<PendingFile> pending;
  const OutputFiles& files = plan.files;
  if (files.contains(OutputFlag::flow) || files.contains(OutputFlag::occlusion)) {
    RenderSettings each_its_size = settings;
    each_its_size.size = {0, 0};
    Flow motion = optical_flow(renderer, setup.scene, camera, setup.cameras.at(plan.index + 1), {},
                               each_its_size, progress);
    if (files.contains(OutputFlag::flow)) {
      pending.push_back(
          flow_file(files.at(OutputFlag::flow), std::move(motion.flow), motion.valid, warn));
    }
    if (files.contains(OutputFlag::occlusion)) {
      pending.push_back(
          occlusion_file(files.at(OutputFlag::occlusion), std::move(motion.occluded)));
    }
  }

  std::set<Output> outputs;
  for (const auto& [flag, file] : files) {
    if (!needs_next_frame(flag)) outputs.insert(output_for(flag, file));
  }
  if (outputs.empty()) return pending;
  Frame frame = renderer.render(setup.scene, camera, outputs, settings, progress);
  if (files.contains(OutputFlag::disparity)) {  // before the depth's own file takes that
    pending.push_back(
        disparity_file(files.at(OutputFlag::disparity),
                       disparity(camera, frame.depth, options.baseline.value_or(0), warn)));
  }
  for (const auto& [flag, file] : files) {
    if (flag == OutputFlag::disparity || needs_next_frame(flag)) continue;
    pending.push_back(
        file_for(output_for(flag, file), file, frame, {settings.transparent, options.depth_scale}));
  }
  return pending;
}

// `options` with the exposure that all frames share.
RenderOptions with_exposure(Renderer& renderer, RenderOptions options, const Setup& setup,
                            const std::vector<FramePlan>& frames) {
  const auto pictured = std::ranges::find_if(
      frames, [](const FramePlan& plan) { return plan.files.contains(OutputFlag::picture); });
  if (pictured == frames.end()) return options;
  const Output output = output_for(OutputFlag::picture, pictured->files.at(OutputFlag::picture));
  if (wants_metering(options, setup, output == Output::radiance)) {
    options.settings.display.exposure = metered_exposure(
        renderer, options, setup, [](double /*fraction*/) { return stop_signal() == 0; });
  }
  return options;
}

}  // namespace

void render_frames(const RenderOptions& options, const Setup& setup,
                   const std::vector<FramePlan>& frames) {
  // Every frame would repeat them.
  std::set<std::string> warned;
  const auto warn_once = [&](const std::string& message) {
    if (warned.insert(message).second) print_warning(message);
  };
  Renderer renderer({.device = options.device, .warn = warn_once});
  renderer.impl().camera_warnings = setup.warnings;
  catch_stop_signals();

  ProgressBar bar(frames.size());
  BackgroundWriter writer;
  std::size_t done = 0;
  try {
    const RenderOptions exposed = with_exposure(renderer, options, setup, frames);
    for (; done < frames.size(); ++done) {
      writer.write(render_files(renderer, exposed, setup, frames[done],
                                [&](double fraction) { bar.show(done, fraction); }));
    }
  } catch (const Cancelled&) {  // the frame before it is still to be finished
  }
  writer.finish();
  bar.erase();

  if (stop_signal() == 0) return;
  if (is_batch(options, setup)) {
    print_warning(fmt::format("stopped after {} of {} frames; --skip-existing renders the rest",
                              done, frames.size()));
  } else if (done == 0) {
    print_warning("stopped; nothing was written");
  } else if (frames[0].files.contains(OutputFlag::picture)) {
    print_warning(fmt::format("stopped; {} holds the picture so far",
                              frames[0].files.at(OutputFlag::picture).string()));
  }
}

}  // namespace rayster::cli
