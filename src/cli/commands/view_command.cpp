#include "cli/commands/view_command.hpp"

#include "cli/flags/appearance_flags.hpp"
#include "cli/flags/scene_flags.hpp"
#include "viewer/viewer.hpp"

namespace rayster::cli {

namespace {

struct ViewOptions : SceneOptions {
  viewer::Mode mode = viewer::Mode::raytrace;
};

int run_view([[maybe_unused]] const ViewOptions& options) {
#ifndef RAYSTER_NO_VIEWER
  return viewer::run(options, options.mode);
#else
  throw system_error("this build has no viewer; `rayster render` writes pictures without one");
#endif
}

void add_view_flags(Command& command, ViewOptions& options) {
  add_scene_flags(command, options);
  command.add_choice("--view", "What the window shows first", options.mode,
                     {viewer::mode_names.begin(), viewer::mode_names.end()});
  add_appearance_flags(command, options, false);
  add_device_flag(command, options);
  command.set_footer(
      R"(Tab switches between raster and ray-traced, 1 to 8 choose any view, and Escape quits.
The window's panel lists the other keys.

Examples:
  rayster view bunny.obj
  rayster view scene.json --view split --depth-mode opengl)");
}

}  // namespace

void add_view_command(CommandLine& command_line) {
  command_line.add("view", "Explore a scene in a window, rasterized and ray-traced", add_view_flags,
                   run_view);
}

}  // namespace rayster::cli
