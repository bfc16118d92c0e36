#pragma once

#include <memory>

#include "rayster/render/integrator.hpp"

namespace rayster {

/// The raster, ray-traced and hybrid views. They take turns at finding the surface behind each
/// pixel and running shade.comp on it, and differ only in who finds it:
///
///              the first surface   later ones
///   raytrace   a ray               rays
///   hybrid     the rasterizer      rays
///   raster     the rasterizer      the rasterizer, straight behind see-through ones; no shadows
///
/// The arguments must outlive the result.
std::unique_ptr<Integrator> make_whitted(GpuScene& gpu_scene, const TileTask& task);

/// Whether these views leave the environment's light, and what its rays found, in the film's layers
/// for a ShadowFilter.
inline bool has_sky_shadows(const SceneData& scene, const RenderSettings& settings) {
  return (settings.view == View::raytrace || settings.view == View::hybrid) && settings.shadows &&
         scene.environment.color != glm::vec3(0);
}

/// Where each of `count` samples lies, from the pixel's centre. Their mean is the centre.
std::vector<glm::dvec2> sample_offsets(int count);

}  // namespace rayster
