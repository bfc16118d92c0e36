// The only file that knows CLI11.
#include "flags.hpp"

#include <charconv>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "console.hpp"
#include "info_command.hpp"
#include "match_command.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/import/text.hpp"
#include "render_command.hpp"

namespace rayster::app {

namespace {

// Each of these adds a flag that stores its value, or throws InputError that names the flag.

template <typename Store>
CLI::Option* add_flag_with(CLI::App& command, const std::string& flag, const std::string& type,
                           const std::string& help, Store store) {
  return command.add_option_function<std::string>(flag, store, help)
      ->type_name(type)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

template <typename Enum>
void add_choice(CLI::App& command, const std::string& flag, Enum& value,
                const std::vector<std::string>& names, const std::string& help) {
  const std::string all = fmt::format("{}", fmt::join(names, "|"));
  const auto store = [=, &value](const std::string& text) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) throw InputError("{}: expected {}, not \"{}\"", flag, all, text);
    value = static_cast<Enum>(found - names.begin());
  };
  add_flag_with(command, flag, all,
                fmt::format("{} (default: {})", help, names[static_cast<int>(value)]), store);
}

template <typename Number, typename Target>
void add_number(CLI::App& command, const std::string& flag, const std::string& type, Target& value,
                Number low, Number high, const std::string& help) {
  add_flag_with(command, flag, type, help, [=, &value](const std::string& text) {
    constexpr bool whole = std::is_integral_v<Number>;
    const double number = parse_number(text).value_or(NAN);
    if (!(number >= low && number <= high) || (whole && number != std::floor(number))) {
      throw InputError("{}: expected a {}number from {} to {}, not \"{}\"", flag,
                       whole ? "whole " : "", low, high, text);
    }
    value = static_cast<Number>(number);
  });
}

void add_path(CLI::App& command, const std::string& flag, Path& path, const std::string& help) {
  add_flag_with(command, flag, "FILE", help, [=, &path](const std::string& text) {
    if (text.empty()) throw InputError("{}: the file's name is empty", flag);
    path = text;
  });
}

glm::ivec2 parse_size(const std::string& text) {
  glm::ivec2 size(0);
  const char* end = text.data() + text.size();
  const char* cross = std::from_chars(text.data(), end, size.x).ptr;
  const bool whole =
      (*cross == 'x' || *cross == 'X') && std::from_chars(cross + 1, end, size.y).ptr == end;
  if (!whole || std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limits::image_side ||
      static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    throw InputError(
        "--size: expected WxH, as in 800x600, with sides from 1 to {} and at most {} "
        "pixels, not \"{}\"",
        limits::image_side, limits::image_pixels, text);
  }
  return size;
}

void add_scene_flags(CLI::App& command, SceneOptions& options) {
  command
      .add_option_function<std::string>(
          "SCENE", [&](const std::string& text) { options.scene = text; },
          "A JSON scene or a model file")
      ->type_name("")
      ->required();
  add_flag_with(command, "--size", "WxH",
                "In pixels (default: the camera's, the scene's or 800x600)",
                [&](const std::string& text) { options.size = parse_size(text); });
  add_flag_with(command, "--camera", "NAME|INDEX|FILE",
                "One of the scene's cameras, or a camera file",
                [&](const std::string& text) { options.camera = text; });
  command.add_flag("--cull", options.settings.cull, "Hide the backs of single-sided materials");
  add_choice(command, "--depth-mode", options.settings.depth_mode,
             {"reversed", "zero-to-one", "opengl"}, "How depth is laid out in NDC");
  add_choice(command, "--unproject", options.settings.unprojection,
             {"chain", "inverse", "coefficients", "madd"}, "The way back from NDC to view space");
}

void add_look_flags(CLI::App& command, SceneOptions& options) {
  RenderSettings& settings = options.settings;
  add_choice(command, "--view", settings.view, {view_names.begin(), view_names.end()},
             "How the picture is made");
  add_number(command, "--spp", "N", settings.samples, 1, 1 << 20,
             "Samples for each pixel (default: 8)");
  add_number(command, "--bounces", "N", settings.bounces, 0, 1024,
             "The most reflections and refractions on one path (default: 8)");
  add_number(command, "--seed", "N", settings.seed, 0U, ~0U, "Picks the noise (default: 0)");
  command.add_flag_callback(
      "--no-shadows", [&] { settings.shadows = false; }, "Trace no shadows");
  add_number(command, "--exposure", "STOPS", options.display.exposure, -64.0F, 64.0F,
             "Each stop doubles the brightness (default: 0)");
  add_choice(command, "--tonemap", options.display.tonemap, {"neutral", "aces", "none"},
             "How bright light fits into a PNG");
}

// Runs `run(options)` if the command is the one that was named.
template <typename Options>
CLI::App& add_command(CLI::App& program, const std::string& name, const std::string& help,
                      Options& options, int (*run)(const Options&), int& status) {
  CLI::App& command = *program.add_subcommand(name, help);
  command.callback([&options, run, &status] { status = run(options); });
  return command;
}

void add_render_flags(CLI::App& command, RenderOptions& options) {
  add_scene_flags(command, options);
  add_path(command, "-o,--output", options.picture, "The picture (default: <scene name>.png)");
  add_path(command, "--depth", options.depth, "Depth along the camera's axis, as .npy");
  add_look_flags(command, options);
  command.add_flag("--transparent", options.settings.transparent,
                   "Leave the background out, as alpha");
  command.footer(R"(Examples:
  rayster render bunny.obj
  rayster render scene.json --view raster --size 1920x1080 -o raster.png
  rayster render scene.json --camera camera.json --depth depth.npy)");
}

void add_match_flags(CLI::App& command, MatchOptions& options) {
  add_scene_flags(command, options);
  add_path(command, "--diff", options.diff, "Draw both views and each pixel's class into a PNG");
  command.add_flag("--json", options.json, "Print the report as JSON");
  command.footer(R"(The exit status is 1 if any pixel is unexplained.

Examples:
  rayster match scene.json --diff diff.png
  rayster match bunny.obj --depth-mode opengl --json)");
}

void add_info_flags(CLI::App& command, InfoOptions& options) {
  command.add_flag("--json", options.json, "Print it as JSON");
  command.footer(R"(Examples:
  rayster info)");
}

}  // namespace

int run_command_line(int argc, char** argv) {
  CLI::App program("A ray tracer whose rays come from the rasterizer's own camera.", "rayster");
  program.set_version_flag("--version", "rayster " RAYSTER_VERSION);
  program.require_subcommand(0, 1);
  program.footer("`rayster COMMAND --help` lists a command's flags, with examples.");

  int status = -1;
  RenderOptions render;
  add_render_flags(
      add_command(program, "render", "Render a scene to files", render, run_render, status),
      render);
  MatchOptions match;
  add_match_flags(
      add_command(program, "match", "Compare rasterized and ray-traced depth, pixel by pixel",
                  match, run_match, status),
      match);
  InfoOptions info;
  add_info_flags(add_command(program, "info", "Describe the OpenGL driver", info, run_info, status),
                 info);

  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError("{}; see rayster --help", error.what());
  }
  if (status < 0) throw InputError("name a command; see rayster --help");
  return status;
}

}  // namespace rayster::app
