#include "render_command.hpp"

#include "console.hpp"
#include "look_flags.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/png.hpp"
#include "rayster/render/data.hpp"
#include "rayster/render/picture.hpp"
#include "scene_flags.hpp"

namespace rayster::app {

namespace {

// An output that is not wanted has an empty path.
struct RenderOptions : SceneOptions {
  Path picture;
  Path depth;
};

int run_render(const RenderOptions& options) {
  Path picture = options.picture;
  if (picture.empty() && options.depth.empty()) picture = options.scene.stem() += ".png";
  std::vector<Path> outputs;
  if (!picture.empty()) require_ending("-o", outputs.emplace_back(picture), {".png"});
  if (!options.depth.empty())
    require_ending("--depth", outputs.emplace_back(options.depth), {".npy"});

  const Setup setup = load_setup(options);
  if (setup.cameras.size() > 1) throw InputError("--camera: the file holds more than one camera");
  require_safe_outputs(outputs, setup);
  const SceneCamera& camera = setup.cameras[0];
  const RenderSettings settings = settings_for(options, camera);

  const gl::HeadlessContext context(options.device);
  Renderer renderer(setup.scene);
  if (!picture.empty()) {
    write_file(picture, encode_png(render_picture(renderer, camera, settings, options.display),
                                   settings.transparent));
  }
  if (!options.depth.empty()) {
    write_file(options.depth, encode_npy(render_data(renderer, camera, settings).depth));
  }
  return exit_done;
}

void add_render_flags(Command& command, RenderOptions& options) {
  add_scene_flags(command, options);
  command.add_path("-o,--output", "The picture (default: <scene name>.png)", options.picture);
  command.add_path("--depth", "Depth along the camera's axis, as .npy", options.depth);
  add_look_flags(command, options);
  command.add_switch("--transparent", "Leave the background out, as alpha",
                     options.settings.transparent);
  add_device_flag(command, options);
  command.set_footer(R"(Examples:
  rayster render bunny.obj
  rayster render scene.json --view raster --size 1920x1080 -o raster.png
  rayster render scene.json --camera camera.json --depth depth.npy)");
}

}  // namespace

void add_render_command(CommandLine& command_line) {
  command_line.add("render", "Render a scene to files", add_render_flags, run_render);
}

}  // namespace rayster::app
