// The values that a material's members may have, by their keys in a scene file. Files and callers
// are held to the same.
#pragma once

#include <array>

#include <rayster/material.hpp>

#include "rayster/base/limits.hpp"

namespace rayster {

inline constexpr double brightest = 1e15;

template <typename Value>
struct MaterialRange {
  const char* key;
  Value Material::*member;
  double low, high;
};

inline constexpr auto material_numbers = std::to_array<MaterialRange<float>>({
    {"metallic", &Material::metallic, 0, 1},
    {"roughness", &Material::roughness, 0, 1},
    {"specular", &Material::specular, 0, 1},
    {"ior", &Material::ior, 1, 100},
    {"transmission", &Material::transmission, 0, 1},
    {"thickness", &Material::thickness, 0, limits::coordinate},
    {"attenuation_distance", &Material::attenuation_distance, 1 / limits::coordinate,
     limits::coordinate},
    {"clearcoat", &Material::clearcoat, 0, 1},
    {"clearcoat_roughness", &Material::clearcoat_roughness, 0, 1},
    {"sheen_roughness", &Material::sheen_roughness, 0, 1},
    {"iridescence", &Material::iridescence, 0, 1},
    {"iridescence_ior", &Material::iridescence_ior, 1, 100},
    {"iridescence_thickness_min", &Material::iridescence_thickness_min, 0, limits::coordinate},
    {"iridescence_thickness_max", &Material::iridescence_thickness_max, 0, limits::coordinate},
    {"anisotropy", &Material::anisotropy, 0, 1},
    {"dispersion", &Material::dispersion, 0, limits::coordinate},
    {"diffuse_transmission", &Material::diffuse_transmission, 0, 1},
    {"alpha", &Material::alpha, 0, 1},
});

inline constexpr auto material_colors = std::to_array<MaterialRange<glm::vec3>>({
    {"base_color", &Material::base_color, 0, 1},
    {"emission", &Material::emission, 0, brightest},
    {"specular_color", &Material::specular_color, 0, brightest},
    {"attenuation_color", &Material::attenuation_color, 0, 1},
    {"sheen_color", &Material::sheen_color, 0, 1},
    {"diffuse_transmission_color", &Material::diffuse_transmission_color, 0, 1},
});

}  // namespace rayster
