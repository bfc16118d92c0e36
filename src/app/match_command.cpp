#include "match_command.hpp"

#include <nlohmann/json.hpp>

#include "console.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/image/png.hpp"
#include "rayster/match/diff_picture.hpp"
#include "rayster/render/both_views.hpp"
#include "rayster/render/picture.hpp"
#include "scene_flags.hpp"

namespace rayster::app {

namespace {

struct MatchOptions : SceneOptions {
  Path diff;
  bool json = false;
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
  fmt::print("  agree       {:>9}  relative depth error: median {:.1e}, greatest {:.1e}\n",
             report.agree, report.median_relative_error, report.max_relative_error);
  fmt::print("  edge        {:>9}  within the snapping distance of an edge or clip line\n",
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

int run_match(const MatchOptions& options) {
  if (!options.diff.empty()) require_ending("--diff", options.diff, {".png"});
  const Setup setup = load_setup(options);
  if (setup.cameras.size() > 1) throw InputError("--camera: the file holds more than one camera");
  if (!options.diff.empty()) require_safe_outputs({options.diff}, setup);
  const SceneCamera& camera = setup.cameras[0];
  RenderSettings by_raster = settings_for(options, camera);
  RenderSettings by_ray = by_raster;
  by_raster.view = View::raster;
  by_ray.view = View::raytrace;

  const gl::HeadlessContext context(options.device);
  Renderer renderer(setup.scene);
  const BothViews views = render_both_views(renderer, camera, by_ray);
  const Comparison comparison = views.comparison();
  const MatchReport report = match(comparison);
  if (report.covered == 0)
    print_warning("the camera sees nothing, so there was nothing to compare");

  if (!options.diff.empty()) {
    write_file(options.diff,
               encode_png(diff_picture({"Rasterized", render_picture(renderer, camera, by_raster)},
                                       {"Ray-traced", render_picture(renderer, camera, by_ray)},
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

void add_match_flags(Command& command, MatchOptions& options) {
  add_scene_flags(command, options);
  command.add_path("--diff", "Draw both views and each pixel's class into a PNG", options.diff);
  command.add_switch("--json", "Print the report as JSON", options.json);
  add_device_flag(command, options);
  command.set_footer(R"(The exit status is 1 if any pixel is unexplained.

Examples:
  rayster match scene.json --diff diff.png
  rayster match bunny.obj --depth-mode opengl --json)");
}

}  // namespace

void add_match_command(CommandLine& command_line) {
  command_line.add("match", "Compare rasterized and ray-traced depth, pixel by pixel",
                   add_match_flags, run_match);
}

}  // namespace rayster::app
