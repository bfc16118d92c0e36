#include "cli/commands/match_command.hpp"

#include <nlohmann/json.hpp>

#include "cli/flags/scene_flags.hpp"
#include "cli/process/console.hpp"
#include "rayster/diagnose/diagnose.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/image/png.hpp"
#include "rayster/match/both_views.hpp"
#include "rayster/match/diff_picture.hpp"
#include "rayster/render/frame_job.hpp"

namespace rayster::cli {

namespace {

struct MatchOptions : SceneOptions {
  Path diff;
  bool json = false;
  std::optional<std::string> frame;
  Path against;
  // These describe the file of --against.
  std::optional<double> depth_scale, tolerance;
  std::optional<int> subpixel_bits;
};

const char* verdict_of(const MatchReport& report) {
  return report.matches() ? "match" : "mismatch";
}

nlohmann::ordered_json report_json(const MatchReport& report) {
  return {{"verdict", verdict_of(report)},
          {"pixels", report.classes.pixels.size()},
          {"covered", report.covered},
          {"agree", report.agree},
          {"edge", report.edge},
          {"unexplained", report.unexplained},
          {"median_relative_error", report.median_relative_error},
          {"max_relative_error", report.max_relative_error}};
}

void print_report(const MatchReport& report) {
  fmt::print("{}: {} x {} pixels, {} covered\n", verdict_of(report), report.classes.size.x,
             report.classes.size.y, report.covered);
  fmt::print("  agree       {:>9}", report.agree);
  if (report.covered > report.edge + report.unexplained) {
    fmt::print("  relative depth error: median {:.1e}, greatest {:.1e}",
               report.median_relative_error, report.max_relative_error);
  }
  fmt::print("\n  edge        {:>9}  within the snapping distance of an edge or clip line\n",
             report.edge);
  fmt::print("  unexplained {:>9}\n", report.unexplained);
}

void print_first_unexplained(const Comparison& comparison, const Image<PixelClass>& classes) {
  int left = 5;
  for (int y = 0; y < classes.size.y; ++y) {
    for (int x = 0; x < classes.size.x; ++x) {
      if (classes.at(x, y) != PixelClass::unexplained) continue;
      fmt::print("    ({}, {}): raster {}, ray {}: {}\n", x, y, comparison.raster.depth.at(x, y),
                 comparison.ray.depth.at(x, y), judge_pixel(comparison, {x, y}).reason);
      if (--left == 0) return;
    }
  }
}

void warn_if_empty(const MatchReport& report) {
  if (report.covered > 0) return;
  print_warning("the camera sees nothing, so there was nothing to compare");
}

int match_with_rasterizer(const MatchOptions& options, const Setup& setup,
                          const SceneCamera& camera) {
  RenderSettings by_raster = settings_for(options, camera);
  RenderSettings by_ray = by_raster;
  by_raster.view = View::raster;
  by_ray.view = View::raytrace;

  const gl::HeadlessContext context(options.device, print_warning);
  GpuScene gpu_scene(setup.scene.impl().data());
  const BothViews views = render_both_views(gpu_scene, camera, by_ray);
  const Comparison comparison = views.comparison();
  const MatchReport report = match(comparison);
  warn_if_empty(report);

  if (!options.diff.empty()) {
    write_file(options.diff,
               encode_png(diff_picture({"Rasterized", render_picture(gpu_scene, camera, by_raster)},
                                       {"Ray-traced", render_picture(gpu_scene, camera, by_ray)},
                                       report, views.ray.depth)));
  }
  if (options.json) {
    print_json(report_json(report));
  } else {
    print_report(report);
    print_first_unexplained(comparison, report.classes);
  }
  return report.matches() ? exit_done : exit_mismatch;
}

// The file as it is, but for a background that was cleared to some far value.
Image<float> shown_values(const DepthFile& file, const Truth& truth) {
  const bool has_background = std::ranges::count(truth.triangles.pixels, TriangleId{}) > 0;
  Image<float> values(file.size());
  std::ranges::transform(file.image().values.pixels, values.pixels.begin(), [&](double value) {
    const bool blank = file.is_blank(value) || (has_background && file.looks_cleared(value));
    return blank ? 0.0F : static_cast<float>(std::clamp(value, -1e38, 1e38));
  });
  return values;
}

void print_diagnosis(const Diagnosis& diagnosis, bool as_json) {
  if (as_json) {
    nlohmann::ordered_json json = report_json(diagnosis.judgement.report);
    nlohmann::ordered_json& causes = json["causes"] = nlohmann::ordered_json::array();
    for (const Cause& cause : diagnosis.causes) {
      causes.push_back({{"cause", cause.id}, {"detail", cause.detail}});
      for (const auto& [key, number] : cause.numbers) causes.back()[key] = number;
    }
    print_json(json);
    return;
  }
  print_report(diagnosis.judgement.report);
  for (const Cause& cause : diagnosis.causes) {
    fmt::print("\ncause: {}\n", cause.id);
    const auto fits = [](const std::string& line) { return line.size() <= 78; };
    for (const std::string& line : wrapped(cause.detail, fits)) fmt::print("  {}\n", line);
  }
  if (!diagnosis.causes.empty() && diagnosis.causes[0].id != "unknown") {
    fmt::print("\nCorrected for {}, the images match at every pixel.\n",
               diagnosis.causes.size() == 1 ? "that" : "these");
  }
}

void check_file(const DepthFile& file, const std::string& name, glm::ivec2 size) {
  if (file.size() != size) {
    throw input_error("{0}: the image is {1}x{2} and the camera's is {3}x{4}; {5}", name,
                      file.size().x, file.size().y, size.x, size.y,
                      file.size() == glm::ivec2(size.y, size.x)
                          ? "it may be transposed: rows come first, as in (height, width)"
                          : fmt::format("if it shows the same view, pass --size {}x{}",
                                        file.size().x, file.size().y));
  }
  if (file.image().lossy) {
    print_warning(name + ": its compression is lossy, so it may match only with a --tolerance");
  }
  const auto saturated = std::ranges::count_if(
      file.image().values.pixels, [&](double value) { return file.is_saturated(value); });
  if (saturated > 0 && !file.filler()) {
    print_warning(fmt::format("{}: {} pixels hold {:g}, which agrees with any greater depth", name,
                              saturated, largest_finite(file.image().type)));
  }
}

int match_with_file(const MatchOptions& options, const Setup& setup, const SceneCamera& camera,
                    const DepthFile& file) {
  RenderSettings settings = settings_for(options, camera);
  check_file(file, options.against.string(), settings.size);
  const Leeway leeway{options.tolerance.value_or(0), options.subpixel_bits.value_or(8),
                      settings.depth_mode != DepthMode::reversed};
  settings.depth_mode = DepthMode::reversed;

  const gl::HeadlessContext context(options.device, print_warning);
  GpuScene gpu_scene(setup.scene.impl().data());
  const Tracer trace = [&](const Optics& optics) {
    RenderedFrame data = render_aovs(gpu_scene, optics.source(), settings);
    return Truth{setup.scene.impl().data(), optics, std::move(data.depth),
                 std::move(data.triangles)};
  };
  const Truth truth = trace({camera, settings.size});
  settings.unprojection = Unprojection::chain;  // applies to every camera that is tried
  const Diagnosis diagnosis = diagnose(file, truth, trace, leeway);
  const MatchReport& report = diagnosis.judgement.report;
  warn_if_empty(report);

  if (!options.diff.empty()) {
    std::vector<std::string> remarks;
    remarks.reserve(diagnosis.causes.size());
    for (const Cause& cause : diagnosis.causes) remarks.push_back(cause.id + ": " + cause.detail);
    const Panel theirs{options.against.filename().string(),
                       depth_picture(shown_values(file, truth)), type_name(file.image().type)};
    write_file(options.diff,
               encode_png(diff_picture(theirs, {"Ray-traced depth", depth_picture(truth.depth)},
                                       report, truth.depth, remarks)));
  }
  print_diagnosis(diagnosis, options.json);
  return report.matches() ? exit_done : exit_mismatch;
}

const SceneCamera& camera_to_match(const MatchOptions& options, const Setup& setup) {
  const std::vector<SceneCamera>& cameras = setup.cameras;
  if (!options.frame) {
    if (cameras.size() == 1) return cameras[0];
    throw input_error("--camera: there is more than one camera; choose one with --frame");
  }
  const auto named = std::ranges::find(cameras, *options.frame, &SceneCamera::name);
  if (named != cameras.end()) return *named;
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    if (*options.frame == std::to_string(i)) return cameras[i];
  }
  throw input_error("--frame: \"{}\" is neither a camera's name nor an index from 0 to {}",
                    *options.frame, cameras.size() - 1);
}

int run_match(const MatchOptions& given) {
  MatchOptions options = given;
  if (!options.diff.empty()) require_ending("--diff", options.diff, {".png"});
  std::optional<DepthFile> file;
  if (!options.against.empty()) {
    file = read_depth_file(options.against, options.depth_scale);
    options.usual_size = file->size();
  } else if (options.depth_scale || options.tolerance || options.subpixel_bits) {
    throw input_error("--depth-scale, --tolerance and --subpixel-bits need --against");
  }
  Setup setup = load_setup(options);
  if (file) setup.inputs.push_back(options.against);
  const SceneCamera& camera = camera_to_match(options, setup);
  if (!options.diff.empty()) require_safe_outputs({options.diff}, setup);
  return file ? match_with_file(options, setup, camera, *file)
              : match_with_rasterizer(options, setup, camera);
}

void add_match_flags(Command& command, MatchOptions& options) {
  add_scene_flags(command, options);
  command.add_text("--frame", "NAME|INDEX", "Which camera, where --camera holds several",
                   [&](const std::string& text) { options.frame = text; });
  command.add_path("--diff", "Draw both views and each pixel's class into a PNG", options.diff);
  command.add_switch("--json", "Print the report as JSON", options.json);
  command.add_path("--against",
                   "Diagnose this depth image (.npy, .exr, .pfm or 16-bit .png) in place of the "
                   "rasterizer's",
                   options.against);
  command.add_number("--depth-scale", "N",
                     "Its value for a depth of 1 (default: 1000 in a PNG, else 1)",
                     options.depth_scale, 1e-12, 1e12);
  command.add_number("--tolerance", "SHARE", "A relative error to allow it, as in 0.001",
                     options.tolerance, 0.0, 0.5);
  command.add_number("--subpixel-bits", "N", "Of the rasterizer that made it (default: 8)",
                     options.subpixel_bits, 1, 16);
  add_device_flag(command, options);
  command.set_footer(R"(The exit status is 1 if any pixel is unexplained.

Examples:
  rayster match scene.json --diff diff.png
  rayster match bunny.obj --depth-mode opengl --json
  rayster match model.glb --camera camera.json --against their-depth.exr)");
}

}  // namespace

void add_match_command(CommandLine& command_line) {
  command_line.add("match", "Compare ray-traced depth with the rasterizer's, or with yours",
                   add_match_flags, run_match);
}

}  // namespace rayster::cli
