#pragma once

#include <vector>

#include "rayster/image/image.hpp"

namespace rayster {

/// What the lobes of brdf.glsl reflect of uniform light. x runs over the root of n.v and y over
/// roughness, both from 0 at the first pixel to 1 at the last. The specular lobe reflects
/// f0 * r + f90 * g (Karis 2013), and white sheen b, which is left 0 unless `with_sheen`.
Image<glm::vec3> albedo_table(bool with_sheen);

/// What a rough solid reflects and refracts together after one facet, laid out likewise. The layers
/// run over the fourth root of f0. It is r + specular * g on the way into the denser medium, and
/// b + specular * a on the way out.
std::vector<Image<glm::vec4>> glass_albedo_table();

}  // namespace rayster
