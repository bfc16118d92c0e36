// Automatic exposure: a small picture is rendered, and the light on its surfaces is metered.
#pragma once

#include <rayster/settings.hpp>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

struct Metering {
  float stops = 0;  ///< in tenths, so that the printed figure gives the same picture
  /// Of the surfaces that are seen, the fraction that stays black after that exposure.
  double black_fraction = 0;
};

/// Such a scene's colours are already a picture's, and are not metered.
bool is_all_unlit(const SceneData& scene);

/// For the picture to meter: small, with no background, and the same whatever the samples and the
/// seed. `settings.size` must be set.
RenderSettings metering_settings(RenderSettings settings);

/// `radiance` was rendered with those. If it shows no lit surface, the exposure is 0.
Metering meter_radiance(const Image<glm::vec4>& radiance);

}  // namespace rayster
