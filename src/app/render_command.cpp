#include "render_command.hpp"

#include "console.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/png.hpp"
#include "rayster/render/data.hpp"
#include "rayster/render/picture.hpp"

namespace rayster::app {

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

  const gl::HeadlessContext context;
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

}  // namespace rayster::app
