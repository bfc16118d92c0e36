#include "cli/commands/match_command.hpp"

#include <map>

#include <nlohmann/json.hpp>

#include "cli/batch/output_names.hpp"
#include "cli/flags/scene_flags.hpp"
#include "cli/process/console.hpp"
#include "rayster/api/match_checks.hpp"
#include "rayster/image/png.hpp"

namespace rayster::cli {

namespace {

struct MatchOptions : SceneOptions {
  Path diff, write_camera;
  bool json = false;
  std::optional<std::string> frame;
  Path against;
  // These describe the file of --against.
  std::optional<double> depth_scale, tolerance, outliers;
  std::optional<int> subpixel_bits;
};

// The report's text may quote the names in a file.
void print_report(const MatchReport& report, bool as_json) {
  const std::string text = with_flags(as_json ? report.json : report.text);
  for (std::size_t start = 0, end = 0; (end = text.find('\n', start)) != text.npos;
       start = end + 1) {
    fmt::print("{}\n", printable(std::string_view(text).substr(start, end - start)));
  }
}

// One camera, and the files that go with it.
struct MatchedFrame {
  MatchedFrame(const MatchOptions& options, const SceneCamera& of, std::size_t number)
      : camera(of), index(number) {
    const auto filled = [&](const Path& pattern) {
      return has_placeholder(pattern) ? fill_placeholders(pattern, index, camera.name) : pattern;
    };
    against = filled(options.against);
    diff = filled(options.diff);
    write_camera = filled(options.write_camera);
  }

  SceneCamera camera;
  std::size_t index;
  Path against, diff, write_camera;
};

DepthMap depth_map_at(const Path& path, const MatchOptions& options) {
  DepthMap map = load_depth_map(path, print_warning);
  map.scale = options.depth_scale.value_or(map.scale);
  return map;
}

class Matcher {
 public:
  Matcher(const MatchOptions& options, const Scene& scene) : options_(options), scene_(scene) {}

  /// Writes the frame's files too.
  MatchReport check(const MatchedFrame& frame, const DepthMap* map) {
    const MatchSettings settings{settings_for(options_, frame.camera), !frame.diff.empty(),
                                 options_.tolerance, options_.subpixel_bits,
                                 options_.outliers.value_or(0)};
    // Bad input is refused before OpenGL is opened.
    if (map != nullptr) settle_diagnosis(scene_, frame.camera, *map, settings);
    if (!renderer_) renderer_.emplace(RendererOptions{options_.device, print_warning});
    MatchReport report = map != nullptr ? diagnose(*renderer_, scene_, frame.camera, *map, settings)
                                        : match(*renderer_, scene_, frame.camera, settings);
    if (!frame.diff.empty()) write_file(frame.diff, encode_png(report.picture));
    if (!frame.write_camera.empty()) {
      write_file(frame.write_camera,
                 camera_to_json(report.corrected_camera.value_or(frame.camera)));
    }
    return report;
  }

 private:
  const MatchOptions& options_;
  const Scene& scene_;
  std::optional<Renderer> renderer_;
};

std::string line_for(const MatchedFrame& frame, const MatchReport& report) {
  std::string line = fmt::format("{:>5}  {}  {}", frame.index, printable(frame.against.string()),
                                 report.matches() ? "match" : "mismatch:");
  for (const Cause& cause : report.causes) line += " " + cause.id;
  if (!report.matches() && report.remaining > 0) {
    line += fmt::format(" ({} pixels remain)", report.remaining);
  }
  return line;
}

// A file that is missing or bad does not end the run, since that is something to learn of a set.
int match_data_set(const MatchOptions& options, const Scene& scene,
                   const std::vector<MatchedFrame>& frames) {
  Matcher matcher(options, scene);
  nlohmann::ordered_json reports = nlohmann::ordered_json::array();
  std::map<std::string, std::size_t> causes;
  std::size_t matched = 0, unread = 0;
  for (const MatchedFrame& frame : frames) {
    nlohmann::ordered_json entry{
        {"frame", frame.index}, {"name", frame.camera.name}, {"file", frame.against.string()}};
    try {
      const DepthMap map = depth_map_at(frame.against, options);
      const MatchReport report = matcher.check(frame, &map);
      matched += report.matches() ? 1 : 0;
      for (const Cause& cause : report.causes) ++causes[cause.id];
      entry.update(nlohmann::ordered_json::parse(with_flags(report.json)));
      if (!options.json) fmt::print("{}\n", line_for(frame, report));
    } catch (const InputError& error) {
      ++unread;
      entry.update({{"verdict", "error"}, {"error", with_flags(error.what())}});
      print_error(error.what());
    }
    if (options.json) reports.push_back(std::move(entry));
    flush_results();
  }

  const std::size_t mismatched = frames.size() - matched - unread;
  if (options.json) {
    print_json({{"verdict", matched == frames.size() ? "match" : "mismatch"},
                {"matched", matched},
                {"mismatched", mismatched},
                {"errors", unread},
                {"cause_counts", causes},
                {"frames", std::move(reports)}});
  } else {
    fmt::print("\n{} of {} frames match", matched, frames.size());
    if (unread > 0) fmt::print(", and {} could not be compared", unread);
    fmt::print("\n");
    for (const auto& [id, count] : causes) fmt::print("{:>5}  {}\n", count, id);
  }
  if (unread > 0) return exit_bad_input;
  return mismatched > 0 ? exit_mismatch : exit_done;
}

std::vector<MatchedFrame> frames_to_match(const MatchOptions& options, const Setup& setup) {
  const std::vector<SceneCamera>& cameras = setup.cameras;
  std::vector<MatchedFrame> frames;
  if (!options.frame) {
    if (cameras.size() > 1 && !has_placeholder(options.against)) {
      throw input_error(
          "--camera: there is more than one camera; choose one with --frame, or put {{frame}} or "
          "{{name}} in --against");
    }
    for (std::size_t i = 0; i < cameras.size(); ++i) frames.emplace_back(options, cameras[i], i);
    return frames;
  }
  const auto named = std::ranges::find(cameras, *options.frame, &SceneCamera::name);
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    if (named != cameras.end() ? &cameras[i] == &*named : *options.frame == std::to_string(i)) {
      return {{options, cameras[i], i}};
    }
  }
  throw input_error("--frame: \"{}\" is neither a camera's name nor an index from 0 to {}",
                    *options.frame, cameras.size() - 1);
}

// A camera that has no size takes that of the first depth map, which is left in `map`.
Setup load_setup_for(MatchOptions& options, std::optional<DepthMap>& map) {
  if (options.against.empty()) return load_setup(options);
  if (!has_placeholder(options.against)) {
    map = depth_map_at(options.against, options);
  } else {
    // Its name is known only from the cameras.
    Setup setup = load_setup(options);
    const MatchedFrame first = frames_to_match(options, setup)[0];
    std::error_code ignored;
    if (first.camera.image_size != options.usual_size ||
        !std::filesystem::exists(first.against, ignored))
      return setup;
    map = depth_map_at(first.against, options);
  }
  options.usual_size = map->values.size;
  return load_setup(options);
}

int run_match(const MatchOptions& given) {
  MatchOptions options = given;
  options.images = ImageNeeds::alpha;
  if (!options.diff.empty()) require_ending("--diff", options.diff, {".png"});
  if (!options.write_camera.empty())
    require_ending("--write-camera", options.write_camera, {".json"});
  if (options.against.empty() && (options.depth_scale || options.tolerance || options.outliers ||
                                  options.subpixel_bits || !options.write_camera.empty())) {
    throw input_error(
        "--depth-scale, --tolerance, --outliers, --subpixel-bits and --write-camera need "
        "--against");
  }
  std::optional<DepthMap> map;
  Setup setup = load_setup_for(options, map);
  const std::vector<MatchedFrame> frames = frames_to_match(options, setup);
  std::vector<Path> outputs;
  for (const MatchedFrame& frame : frames) {
    if (!frame.against.empty()) setup.inputs.push_back(frame.against);
    for (const Path& output : {frame.diff, frame.write_camera}) {
      if (!output.empty()) outputs.push_back(output);
    }
  }
  require_safe_outputs(outputs, setup);
  if (has_placeholder(options.against) && !options.frame)
    return match_data_set(options, setup.scene, frames);

  if (!map && !options.against.empty()) map = depth_map_at(frames[0].against, options);
  const MatchReport report = Matcher(options, setup.scene).check(frames[0], map ? &*map : nullptr);
  print_report(report, options.json);
  return report.matches() ? exit_done : exit_mismatch;
}

void add_match_flags(Command& command, MatchOptions& options) {
  add_scene_flags(command, options);
  command.add_text("--frame", "NAME|INDEX", "Which camera, where --camera holds several",
                   [&](const std::string& text) { options.frame = text; });
  command.add_path("--diff", "Draw both views and each pixel's class into a PNG", options.diff);
  command.add_switch("--json", "Print the report as JSON", options.json);
  command.add_path(
      "--against",
      "Diagnose this depth map (.npy, .npz, .exr, .pfm, .tiff or .png) in place of the "
      "rasterizer's; with {frame} or {name}, one for each camera",
      options.against);
  command.add_number(
      "--depth-scale", "N",
      "Its value for a depth of 1 (default: 1000 in a PNG or an integer TIFF, else 1)",
      options.depth_scale, 1e-12, 1e12);
  command.add_number("--tolerance", "SHARE", "A relative error to allow it, as in 0.001",
                     options.tolerance, 0.0, 0.5);
  command.add_number("--outliers", "SHARE", "Of the covered pixels, so many may be unexplained",
                     options.outliers, 0.0, 0.9);
  command.add_number("--subpixel-bits", "N", "Of the rasterizer that made it (default: found)",
                     options.subpixel_bits, 1, 16);
  command.add_path("--write-camera", "Save the camera that it was made with", options.write_camera);
  add_device_flag(command, options);
  command.set_footer(R"(The exit status is 1 if any pixel is unexplained.

Examples:
  rayster match scene.json --diff diff.png
  rayster match bunny.obj --depth-mode opengl --json
  rayster match model.glb --camera camera.json --against their-depth.exr
  rayster match model.glb --camera sparse/0 --against 'depth/{name}.png')");
}

}  // namespace

void add_match_command(CommandLine& command_line) {
  command_line.add("match", "Compare ray-traced depth with the rasterizer's, or with yours",
                   add_match_flags, run_match);
}

}  // namespace rayster::cli
