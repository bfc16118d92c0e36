#include "rayster/render/gpu_scene/lighting.hpp"

#include <bit>

#include "common/shared.h"
#include "rayster/image/mipmap.hpp"
#include "rayster/render/gpu_scene/environment_blur.hpp"

namespace rayster {

namespace {

gpu::Light light_about(const Light& light, const glm::dvec3& eye) {
  gpu::Light result{.position = light.position - eye,
                    .directional = light.type == LightType::directional,
                    .direction = light.direction,
                    .inverse_range = 1 / light.range,
                    .intensity = light.color * light.intensity,
                    .cone_offset = 1};
  if (light.type == LightType::spot) {
    const float outer = std::cos(light.outer_cone_angle);
    result.cone_scale = 1 / std::max(std::cos(light.inner_cone_angle) - outer, 0.001F);
    result.cone_offset = -outer * result.cone_scale;
  }
  return result;
}

gl::Texture with_mip_levels(const Image<glm::vec3>& map) {
  constexpr int widest = 8192;  // more would take gigabytes
  glm::ivec2 size = map.size;
  while (std::max(size.x, size.y) > widest) size = halved(size);
  const auto levels =
      static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(size.x, size.y))));
  gl::Texture texture(GL_RGBA32F, size, levels);
  Image<glm::vec3> level = resized(map, size);
  for (int i = 0; i < levels; ++i) {
    texture.write({0, 0, i}, level.size, GL_RGB, GL_FLOAT, level.pixels.data());
    level = resized(level, halved(level.size));
  }
  texture.set_filter(GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
  texture.set_wrap(GL_REPEAT, GL_CLAMP_TO_EDGE);
  return texture;
}

gl::Texture blurred_layers(const Image<glm::vec3>& map) {
  const Image<glm::vec3> small = resized(map, blurred_environment_size);
  gl::Texture texture = gl::Texture::array(GL_RGBA32F, small.size, gpu::ENVIRONMENT_LAYERS);
  for (int i = 0; i < gpu::ENVIRONMENT_LAYERS; ++i) {
    const Image<glm::vec3> layer =
        blurred_environment(small, static_cast<float>(i + 1) / gpu::ENVIRONMENT_LAYERS);
    texture.write({0, 0, i}, layer.size, GL_RGB, GL_FLOAT, layer.pixels.data());
  }
  texture.set_filter(GL_LINEAR, GL_LINEAR);
  texture.set_wrap(GL_REPEAT, GL_CLAMP_TO_EDGE);
  return texture;
}

}  // namespace

GpuLighting::GpuLighting(const SceneData& scene)
    : scene_(scene), lights_(GL_RGBA32UI, scene.lights.size() * gpu::LIGHT_TEXELS) {
  const Environment& environment = scene.environment;
  if (!environment.map.empty()) {
    map_ = with_mip_levels(environment.map);
    blurred_maps_ = blurred_layers(environment.map);
  }
  if (!environment.backdrop.empty()) backdrop_ = with_mip_levels(environment.backdrop);
}

void GpuLighting::place(const glm::dvec3& eye) {
  std::vector<gpu::Light> lights;
  for (const Light& light : scene_.lights) lights.push_back(light_about(light, eye));
  lights_.buffer().write(lights);
}

void GpuLighting::bind() const {
  lights_.bind(gpu::UNIT_LIGHTS);
  map_.bind(gpu::UNIT_ENVIRONMENT);
  blurred_maps_.bind(gpu::UNIT_ENVIRONMENT_BLURRED);
  backdrop_.bind(gpu::UNIT_BACKDROP);
}

}  // namespace rayster
