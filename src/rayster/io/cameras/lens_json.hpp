// The `projection` of our own camera object.
#pragma once

#include "rayster/io/text/json.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// Gives `camera` its lens and distortion, and sets `plane_from_scene` if a plane is left unsaid.
void read_projection(const Json& json, Axes axes, SceneCamera& camera);

/// The model's coefficients in their order, in a list of any shape.
Distortion read_coefficients(const Json& json, DistortionModel model);

/// The `width` and `height` of an object, within the limits on image size.
glm::ivec2 read_image_size(const Json& json);

/// The same from a list of the two.
glm::ivec2 read_size_pair(const Json& json);

}  // namespace rayster
