#pragma once

#include "rayster/render/gpu_scene/gpu_scene.hpp"
#include "rayster/render/path/tables.hpp"

namespace rayster {

struct AreaLightTable {
  gpu::Table table{};
  int area_lights = 0;   ///< about how many separate places the light comes from
  double power = 0;      ///< radiance times area
  double brightest = 0;  ///< no surface has more radiance
};

/// Of the uploaded instances and their triangles, by the power that they emit.
AreaLightTable add_area_lights(const GpuScene& gpu_scene, Tables& tables);

}  // namespace rayster
