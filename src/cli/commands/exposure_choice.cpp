#include "cli/commands/exposure_choice.hpp"

#include <fmt/format.h>

#include "cli/process/console.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/io/gzip.hpp"

namespace rayster::cli {

namespace {

bool is_model_with_lights(const SceneOptions& options, const Setup& setup) {
  return ending_of(without_gz(options.scene)) != ".json" && !setup.scene.lights().empty();
}

}  // namespace

bool wants_metering(const SceneOptions& options, const Setup& setup, bool linear) {
  if (options.exposure == ExposureFlag::automatic) return true;
  return options.exposure == ExposureFlag::absent && !linear &&
         is_model_with_lights(options, setup);
}

float metered_exposure(Renderer& renderer, const SceneOptions& options, const Setup& setup,
                       const Progress& progress) {
  const SceneCamera& camera = setup.cameras.front();
  const SettledView view = settle_view(setup.scene, camera, settings_for(options, camera));
  const Metering metering = renderer.impl().meter(setup.scene, view, progress);
  print_error(fmt::format("metered the light: --exposure {:.1f}", metering.stops));
  if (metering.black_fraction > 0.6 && is_model_with_lights(options, setup) &&
      !options.environment) {
    print_warning(
        fmt::format("the model's own lights leave {:.0f}% of it black; --env studio would help",
                    100 * metering.black_fraction));
  }
  return metering.stops;
}

}  // namespace rayster::cli
