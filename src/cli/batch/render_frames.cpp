#include "cli/batch/render_frames.hpp"

#include <csignal>

#include "cli/batch/background_writer.hpp"
#include "cli/batch/output_encoding.hpp"
#include "cli/batch/progress_bar.hpp"
#include "cli/batch/time_limit.hpp"
#include "cli/process/console.hpp"
#include "cli/process/stop_signals.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/render/aov.hpp"
#include "rayster/render/picture.hpp"

namespace rayster::cli {

namespace {

// Thrown to give up the frame in hand.
struct FrameAbandoned {};

std::set<Attribute> attributes_for(const OutputFiles& files) {
  std::set<Attribute> attributes;
  if (files.contains(OutputFlag::normal)) attributes.insert(Attribute::normal);
  if (files.contains(OutputFlag::position)) attributes.insert(Attribute::position);
  if (files.contains(OutputFlag::albedo)) attributes.insert(Attribute::albedo);
  return attributes;
}

// All of a frame's AOVs come from one pass. Only those in `files` grow to the full size.
std::vector<PendingFile> aov_files(GpuScene& gpu_scene, const SceneCamera& camera,
                                   const RenderOptions& options, const OutputFiles& files,
                                   const std::function<void(double)>& report) {
  const RenderSettings settings = settings_for(options, camera);
  const std::vector<Tile> tiles = tiles_of(settings.size, settings.tile_side);
  Image<float> depth;
  Image<std::uint32_t> ids;
  std::map<Attribute, Image<glm::vec3>> attributes;
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    report(static_cast<double>(i) / tiles.size());
    Aovs part = render_aovs(gpu_scene, TileTask(camera, settings, tiles[i]), attributes_for(files));
    const auto keep = [&](auto pixels, auto& whole) {
      put_tile(std::move(pixels), tiles[i], settings.size, whole);
    };
    if (files.contains(OutputFlag::depth)) keep(std::move(part.depth), depth);
    if (files.contains(OutputFlag::id)) keep(object_ids(gpu_scene.scene(), part.triangles), ids);
    for (auto& [attribute, values] : part.attributes)
      keep(std::move(values), attributes[attribute]);
  }

  std::vector<PendingFile> pending;
  const auto add = [&](OutputFlag output, auto file_for, auto& image, auto... details) {
    if (files.contains(output))
      pending.push_back(file_for(files.at(output), std::move(image), details...));
  };
  add(OutputFlag::depth, depth_file, depth, options.depth_scale);
  add(OutputFlag::id, id_file, ids);
  add(OutputFlag::normal, normal_file, attributes[Attribute::normal]);
  add(OutputFlag::position, position_file, attributes[Attribute::position]);
  add(OutputFlag::albedo, albedo_file, attributes[Attribute::albedo]);
  return pending;
}

PendingFile picture_file(GpuScene& gpu_scene, const SceneCamera& camera,
                         const RenderOptions& options, const Path& file, const Progress& progress) {
  const RenderSettings settings = settings_for(options, camera);
  if (ending_of(file) == ".png") {
    return tone_mapped_file(file,
                            render_picture(gpu_scene, camera, settings, options.display, progress),
                            settings.transparent);
  }
  return radiance_file(file, render_radiance(gpu_scene, camera, settings, progress),
                       options.display.exposure, settings.transparent);
}

// A batch gets no unfinished picture, because --skip-existing would take it for a finished one.
bool is_batch(const RenderOptions& options, const Setup& setup) {
  return setup.cameras.size() > 1 || options.batch.skip_existing;
}

// `show` is told the fraction of the frame that is done.
std::vector<PendingFile> render_frame(GpuScene& gpu_scene, const RenderOptions& options,
                                      const Setup& setup, const FramePlan& frame,
                                      const std::function<void(double)>& show) {
  const SceneCamera& camera = setup.cameras[frame.index];
  const bool has_picture = frame.files.contains(OutputFlag::picture);
  std::vector<PendingFile> pending;
  if (!has_picture || frame.files.size() > 1) {
    pending = aov_files(gpu_scene, camera, options, frame.files, [&](double fraction) {
      if (stop_signal() != 0) throw FrameAbandoned();
      show(has_picture ? 0 : fraction);  // beside a picture they take next to no time
    });
  }
  if (!has_picture) return pending;

  const TimeLimit limit(options.time_limit, settings_for(options, camera));
  const Progress progress = [&](double fraction) {
    const int stop = stop_signal();
    const bool worth_keeping = stop == SIGINT && fraction > 0 && !is_batch(options, setup);
    if (stop != 0 && !worth_keeping) throw FrameAbandoned();
    show(std::max(fraction, limit.used()));
    return stop == 0 && limit.allows(fraction);
  };
  pending.push_back(
      picture_file(gpu_scene, camera, options, frame.files.at(OutputFlag::picture), progress));
  return pending;
}

}  // namespace

void render_frames(const RenderOptions& options, const Setup& setup,
                   const std::vector<FramePlan>& frames) {
  const gl::HeadlessContext context(options.device, print_warning);
  GpuScene gpu_scene(setup.scene);
  catch_stop_signals();

  ProgressBar bar(frames.size());
  BackgroundWriter writer;
  std::size_t done = 0;
  try {
    for (; done < frames.size(); ++done) {
      writer.write(render_frame(gpu_scene, options, setup, frames[done],
                                [&](double fraction) { bar.show(done, fraction); }));
    }
  } catch (const FrameAbandoned&) {  // the frame before it is still to be finished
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
