#include "rayster/api/validate.hpp"

#include <cmath>

#include "rayster/base/error.hpp"
#include "rayster/render/settings.hpp"
#include "rayster/scene/box.hpp"
#include "rayster/scene/ranges.hpp"

namespace rayster {
namespace {

// A limit that a file may reach is still within reach once it is a float.
void require_range(std::string_view name, double value, double low, double high) {
  if (value >= std::min<double>(low, static_cast<float>(low)) &&
      value <= std::max<double>(high, static_cast<float>(high))) {
    return;
  }
  throw input_error("{}: expected a number from {:.7g} to {:.7g}, not {:.7g}", name, low, high,
                    value);
}

void require_range(std::string_view name, const glm::dvec3& value, double low, double high) {
  for (int i = 0; i < 3; ++i) require_range(name, value[i], low, high);
}

template <typename Enum>
void require_enumerator(std::string_view name, Enum value, Enum last) {
  require_range(name, static_cast<int>(value), 0, static_cast<int>(last));
}

template <typename Pixel>
void require_whole(std::string_view name, const Image<Pixel>& image, int longest_side) {
  const glm::ivec2 size = image.size;
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > longest_side) {
    throw input_error("{}: it is {} x {}, and a side must be from 1 to {}", name, size.x, size.y,
                      longest_side);
  }
  if (image.pixels.size() != static_cast<std::size_t>(size.x) * size.y) {
    throw input_error("{}: it is {} x {}, and has {} pixels", name, size.x, size.y,
                      image.pixels.size());
  }
}

void validate_texture(const Texture& texture, std::size_t images) {
  if (texture.image >= images) {
    throw input_error("material: a texture names image {}, and there are {}", texture.image,
                      images);
  }
  for (const Wrap wrap : texture.wrap) require_enumerator("texture: wrap", wrap, Wrap::mirror);
  require_range("texture: uv_set", texture.uv_set, 0, 1);
  for (int column = 0; column < 3; ++column) {
    require_range("texture: uv_transform", glm::dvec3(texture.uv_transform[column], 0),
                  -limits::coordinate, limits::coordinate);
  }
}

}  // namespace

void validate_material(const Material& material, std::span<const Image<Rgba8>> images) {
  const Material usual;  // a default may lie outside the range, as an endless distance does
  const auto check = [&](const auto& ranges) {
    for (const auto& [key, member, low, high] : ranges) {
      if (material.*member == usual.*member) continue;
      require_range(fmt::format("material: {}", key), material.*member, low, high);
    }
  };
  check(material_numbers);
  check(material_colors);
  require_enumerator("material: alpha_mode", material.alpha_mode, AlphaMode::blend);
  require_range("material: alpha_cutoff", material.alpha_cutoff, 0, brightest);
  require_range("material: occlusion_strength", material.occlusion_strength, 0, 1);
  require_range("material: anisotropy_rotation", material.anisotropy_rotation, -limits::coordinate,
                limits::coordinate);
  for (const float scale : {material.normal_scale, material.clearcoat_normal_scale}) {
    require_range("material: a normal map's scale", scale, -limits::coordinate, limits::coordinate);
  }
  for (const std::optional<Texture>& texture : material.textures) {
    if (texture) validate_texture(*texture, images.size());
  }
  for (const Image<Rgba8>& image : images) require_whole("texture", image, limits::texture_side);
}

void validate_light(const Light& light) {
  require_enumerator("light: type", light.type, LightType::spot);
  require_range("light: position", light.position, -limits::coordinate, limits::coordinate);
  if (!std::isnormal(glm::length(glm::dvec3(light.direction)))) {
    throw input_error("light: direction: it has no direction");
  }
  require_range("light: color", light.color, 0, brightest);
  require_range("light: intensity", light.intensity, 0, brightest);
  require_range("light: range", light.range, 1 / limits::coordinate, HUGE_VAL);
  require_range("light: outer_cone_angle", light.outer_cone_angle, 0, std::numbers::pi / 2);
  require_range("light: inner_cone_angle", light.inner_cone_angle, 0, light.outer_cone_angle);
}

void validate_environment(const Environment& environment) {
  require_range("environment: color", environment.color, 0, brightest * brightest);
  require_range("environment: rotation", environment.rotation, -limits::coordinate,
                limits::coordinate);
  for (const Image<glm::vec3>* image : {&environment.map, &environment.backdrop}) {
    if (image->empty() && image->size == glm::ivec2(0)) continue;
    require_whole("environment: map", *image, limits::image_side);
    for (const glm::vec3& pixel : image->pixels)
      require_range("environment: map", pixel, 0, brightest);
  }
}

void validate_placement(const glm::dmat4& world_from_object) {
  for (int column = 0; column < 4; ++column) {
    require_range("world_from_object", glm::dvec3(world_from_object[column]), -limits::coordinate,
                  limits::coordinate);
    if (!(std::abs(world_from_object[column].w - (column == 3 ? 1 : 0)) <= 1e-6)) {
      throw input_error("world_from_object: its last row is not 0 0 0 1; it may be transposed");
    }
  }
  const glm::dmat3 linear(world_from_object);
  const glm::dmat3 inverse = absolute(glm::inverse(linear));
  const glm::dvec3 growth = inverse * glm::dvec3(1);
  // Without the scales of its columns, a matrix that is flat but for rounding has no volume.
  const double volume = glm::determinant(linear) / glm::length(linear[0]) / glm::length(linear[1]) /
                        glm::length(linear[2]);
  if (!(growth.x + growth.y + growth.z <= limits::coordinate && std::abs(volume) > 1e-12)) {
    throw input_error("world_from_object: it has no inverse, so it leaves nothing to see");
  }
}

void validate_settings(const RenderSettings& settings) {
  const glm::ivec2 size = settings.size;
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limits::image_side ||
      static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    throw input_error("size: expected sides from 1 to {} and at most {} pixels, not {} x {}",
                      limits::image_side, limits::image_pixels, size.x, size.y);
  }
  require_enumerator("view", settings.view, View::pathtrace);
  require_enumerator("depth_mode", settings.depth_mode, DepthMode::opengl);
  require_enumerator("unprojection", settings.unprojection, Unprojection::madd);
  require_enumerator("sampling", settings.sampling, Sampling::materials);
  require_enumerator("tonemap", settings.display.tonemap, Tonemap::none);
  require_enumerator("up", settings.up, Axis::z);
  require_range("tile_side", settings.tile_side, 1, RenderSettings().tile_side);
  require_range("samples for each pixel", samples_of(settings), 1, most_samples);
  require_range("bounces", bounces_of(settings), 0, most_bounces);
  require_range("exposure", settings.display.exposure, -most_stops, most_stops);
  if (settings.time_limit) require_range("time_limit", *settings.time_limit, 0.001, 1e9);
  if (settings.denoise && settings.view != View::pathtrace) {
    throw input_error("`denoise`: it needs `view=pathtrace`");
  }
}

}  // namespace rayster
