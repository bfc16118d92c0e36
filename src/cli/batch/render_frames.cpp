#include "cli/batch/render_frames.hpp"

#include <csignal>

#include <rayster/renderer.hpp>

#include "cli/batch/background_writer.hpp"
#include "cli/batch/output_encoding.hpp"
#include "cli/batch/progress_bar.hpp"
#include "cli/process/console.hpp"
#include "cli/process/stop_signals.hpp"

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
  std::set<Output> outputs;
  for (const auto& [flag, file] : plan.files) outputs.insert(output_for(flag, file));

  Frame frame = renderer.render(setup.scene, camera, outputs, settings, [&](double fraction) {
    const int stop = stop_signal();
    if (stop != 0 && stop != SIGINT) throw Cancelled();
    show(fraction);
    return stop == 0;
  });

  std::vector<PendingFile> pending;
  for (const auto& [flag, file] : plan.files) {
    pending.push_back(
        file_for(output_for(flag, file), file, frame, {settings.transparent, options.depth_scale}));
  }
  return pending;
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
  catch_stop_signals();

  ProgressBar bar(frames.size());
  BackgroundWriter writer;
  std::size_t done = 0;
  try {
    for (; done < frames.size(); ++done) {
      writer.write(render_files(renderer, options, setup, frames[done],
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
