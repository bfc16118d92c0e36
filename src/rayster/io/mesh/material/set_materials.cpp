#include "rayster/io/mesh/material/set_materials.hpp"

#include <algorithm>
#include <cmath>

#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/material/map_images.hpp"
#include "rayster/io/mesh/material/udim.hpp"

namespace rayster {

namespace {

float fraction(double value) {
  return static_cast<float>(std::clamp(value, 0.0, 1.0));
}

Material untextured(const ClassicMaterial& classic) {
  const ClassicMaterial::Factors& factors = classic.factors;
  Material material = default_material();
  material.name = classic.name;
  material.double_sided = factors.double_sided;
  if (factors.diffuse) material.base_color = glm::clamp(*factors.diffuse, 0.0, 1.0);
  material.emission = glm::clamp(factors.emission.value_or(glm::dvec3(0)), 0.0, limits::coordinate);
  material.alpha = fraction(factors.opacity);
  material.metallic = fraction(factors.metallic.value_or(0));
  // Exporters write 0 or 1 for "not set", and either would leave no reflection.
  if (factors.ior > 1) material.ior = static_cast<float>(std::min(factors.ior, 100.0));
  material.sheen_color = glm::vec3(fraction(factors.sheen));
  material.sheen_roughness = 0.5F;
  material.clearcoat = fraction(factors.clearcoat);
  material.clearcoat_roughness = fraction(factors.clearcoat_roughness);

  if (factors.roughness) {
    material.roughness = fraction(*factors.roughness);
  } else if (factors.shininess) {
    // A Phong exponent e is as wide as a microfacet alpha, the square of the roughness, of
    // sqrt(2 / (e + 2)) (Walter et al. 2007).
    material.roughness = fraction(std::pow(2 / (std::max(*factors.shininess, 0.0) + 2), 0.25));
  }

  // Exporters write one half for the usual reflectance of a plastic.
  const glm::dvec3 highlight = glm::clamp(factors.specular.value_or(glm::dvec3(0.5)), 0.0, 1.0);
  if (factors.finish == ClassicMaterial::Finish::glass) {
    material.base_color = glm::vec3(1);
    material.alpha = material.transmission = material.thickness = 1;
  } else if (factors.finish == ClassicMaterial::Finish::mirror && !factors.metallic &&
             largest(highlight) > largest(material.base_color)) {
    material.base_color = highlight;
    material.metallic = 1;
  } else if (!factors.roughness) {
    material.specular = fraction(2 * largest(highlight));
  }
  if (material.alpha < 1) material.alpha_mode = AlphaMode::blend;
  return material;
}

Texture texture_of(std::uint32_t image, const ClassicMap::Options& options) {
  const auto transformed_uv = [&](float u, float v) {
    const glm::vec2 p = glm::vec2(u, 1 - v) * options.scale - 0.5F;
    const float c = std::cos(options.rotation), s = std::sin(options.rotation);
    const glm::vec2 q = glm::vec2(c * p.x - s * p.y, s * p.x + c * p.y) + 0.5F + options.offset;
    return glm::vec2(q.x, 1 - q.y);
  };
  const glm::vec2 origin = transformed_uv(0, 0);
  return {.image = image,
          .wrap = options.wrap,
          .uv_transform = {transformed_uv(1, 0) - origin, transformed_uv(0, 1) - origin, origin}};
}

// Where a map multiplies its colour, exporters that mean it to stand alone leave that black.
bool is_unset(const ClassicMaterial::Factors& factors, const std::optional<glm::dvec3>& color) {
  return factors.maps_replace_colors || !color || largest(*color) <= 0;
}

// Returns whether there is a diffuse map.
bool add_base_color_map(const MaterialSource& source, MapImages& images, ImageNeeds needs,
                        Material& material) {
  const auto& maps = source.material.maps;
  const ClassicMaterial::Factors& factors = source.material.factors;
  std::optional<Texture>& texture = material.texture(TextureSlot::base_color);

  const auto opacity = images.find(source, ClassicMap::opacity);
  // The diffuse map decides how the opacity map is placed, and which of its channels counts.
  if (!opacity && needs == ImageNeeds::alpha) return false;
  const auto diffuse = images.find(source, ClassicMap::diffuse);
  if (diffuse && is_unset(factors, factors.diffuse)) material.base_color = glm::vec3(1);
  if (opacity) {
    const std::uint32_t image =
        images.with_opacity(diffuse, {*opacity, maps[ClassicMap::opacity].options.channel});
    texture = texture_of(image, maps[diffuse ? ClassicMap::diffuse : ClassicMap::opacity].options);
    if (material.alpha == 0) material.alpha = 1;
    material.alpha_mode = material.alpha < 1 ? AlphaMode::blend : images.alpha_mode(image);
  } else if (diffuse) {
    // Alpha that no map asks for must not show through a blended material.
    const bool blended = material.alpha_mode == AlphaMode::blend;
    texture = texture_of(blended ? images.with_opacity(diffuse, {}) : *diffuse,
                         maps[ClassicMap::diffuse].options);
  }
  return diffuse.has_value();
}

void add_light_maps(const MaterialSource& source, MapImages& images, Material& material) {
  const auto& maps = source.material.maps;
  const ClassicMaterial::Factors& factors = source.material.factors;
  if (const auto image = images.find(source, ClassicMap::emission)) {
    material.texture(TextureSlot::emission) =
        texture_of(*image, maps[ClassicMap::emission].options);
    if (is_unset(factors, factors.emission)) material.emission = glm::vec3(1);
  }
  if (const auto image = images.find(source, ClassicMap::specular)) {
    material.texture(TextureSlot::specular_color) =
        texture_of(*image, maps[ClassicMap::specular].options);
    if (is_unset(factors, factors.specular)) material.specular = 1;
  }
}

void add_surface_maps(const MaterialSource& source, MapImages& images, Material& material) {
  const auto& maps = source.material.maps;
  const auto roughness = images.find(source, ClassicMap::roughness);
  const auto metallic = images.find(source, ClassicMap::metallic);
  if (roughness || metallic) {
    const std::uint32_t image =
        images.metallic_roughness({metallic, maps[ClassicMap::metallic].options.channel},
                                  {roughness, maps[ClassicMap::roughness].options.channel});
    material.texture(TextureSlot::metallic_roughness) =
        texture_of(image, maps[roughness ? ClassicMap::roughness : ClassicMap::metallic].options);
    if (roughness) material.roughness = 1;
    if (metallic) material.metallic = 1;
  }
  for (const ClassicMap::Use use : {ClassicMap::normal, ClassicMap::bump}) {
    if (const auto image = images.find(source, use)) {
      material.texture(TextureSlot::normal) = texture_of(images.normals(*image), maps[use].options);
      material.normal_scale = maps[use].options.strength;
      break;
    }
  }
}

}  // namespace

void set_materials(SceneData& scene, std::vector<MaterialSource> sources,
                   const EmbeddedFiles& embedded, ImportContext& context) {
  split_udim_tiles(scene.meshes, sources);
  for (const MaterialSource& source : sources) {
    scene.materials.push_back(untextured(source.material));
  }
  const std::vector<bool> used = used_materials(scene);
  std::vector<bool> textured(sources.size());
  MapImages images(embedded, context);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!used[i]) continue;
    textured[i] = add_base_color_map(sources[i], images, context.images, scene.materials[i]);
    if (context.images != ImageNeeds::all) {
      images.list_unread(sources[i]);
      continue;
    }
    add_light_maps(sources[i], images, scene.materials[i]);
    add_surface_maps(sources[i], images, scene.materials[i]);
  }
  std::move(images).hand_over(scene);
  for (Mesh& mesh : scene.meshes) drop_colors_under(textured, mesh);
}

ClassicMaterial plain_material(bool vertex_colors) {
  ClassicMaterial material{.name = default_material().name};
  if (vertex_colors) material.factors.diffuse = glm::dvec3(1);
  return material;
}

}  // namespace rayster
