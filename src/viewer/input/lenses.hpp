// Questions and changes that apply to every kind of lens.
#pragma once

#include "rayster/scene/scene_camera.hpp"

namespace rayster::viewer {

/// Whether a wider image shows more through it, rather than the same view stretched.
bool follows_aspect(const Lens& lens);

/// The lens that shows, in an image of any shape, what `lens` shows in one of `size`.
Lens with_fixed_aspect(const Lens& lens, glm::ivec2 size);

bool is_perspective(const Lens& lens);

struct Planes {
  double z_near = 0, z_far = 0;
};

/// For a matrix, whose planes may be oblique, their depths at the image's centre.
Planes planes_of(const Lens& lens);

/// The same view between other planes. A matrix stays as it is.
Lens with_planes(Lens lens, Planes planes);

/// The world point at `depth` behind a place on the screen.
glm::dvec3 point_at_depth(const Camera& camera, const glm::dvec2& screen, double depth);

/// The screen coordinates of a pixel's centre. Rows count from the top, and screen y from below.
inline glm::dvec2 center_of(glm::ivec2 pixel, glm::ivec2 size) {
  return {pixel.x + 0.5, size.y - pixel.y - 0.5};
}

/// The largest size of `shape`'s proportions that fits into `room`.
glm::ivec2 fitted(glm::ivec2 shape, glm::ivec2 room);

}  // namespace rayster::viewer
