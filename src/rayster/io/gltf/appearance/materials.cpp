#include "rayster/io/gltf/appearance/materials.hpp"

#include <algorithm>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/file/schema.hpp"
#include "rayster/io/gltf/appearance/textures.hpp"

namespace rayster::gltf {

namespace {

constexpr double unbounded = limits::coordinate;

// One JSON object of a material, which may be absent. A key that is absent leaves its value as it
// is. Exporters overshoot the ranges a little, so values are clamped and not refused.
class Part {
 public:
  Part(std::optional<Json> json, Material& material, TextureReader* textures)
      : json_(std::move(json)), material_(material), textures_(textures) {}

  explicit operator bool() const { return json_.has_value(); }
  std::optional<Json> find(const char* key) const {
    return json_ ? json_->find(key) : std::nullopt;
  }
  Part part(const char* key) const { return {find(key), material_, textures_}; }
  Part extension(const char* name) const { return part("extensions").part(name); }

  void read(const char* key, float& value, double low = 0, double high = 1) const {
    if (const auto member = find(key))
      value = static_cast<float>(std::clamp(member->number(), low, high));
  }

  void read(const char* key, glm::vec3& color, double high = 1) const {
    if (const auto member = find(key)) color = glm::clamp(member->vec3(), 0.0, high);
  }

  /// Returns the reference to the texture, which may hold a scale or a strength.
  Part read(const char* key, TextureSlot slot) const {
    const std::optional<Json> reference = find(key);
    if (reference && textures_ != nullptr) material_.texture(slot) = textures_->read(*reference);
    return part(key);
  }

 private:
  std::optional<Json> json_;
  Material& material_;
  TextureReader* textures_;
};

void read_base(const Part& root, Material& material) {
  const Part pbr = root.part("pbrMetallicRoughness");
  if (const auto factor = pbr.find("baseColorFactor")) {
    const std::vector<double> rgba = factor->numbers(4);
    material.base_color = glm::clamp(glm::dvec3(rgba[0], rgba[1], rgba[2]), 0.0, 1.0);
    material.alpha = static_cast<float>(std::clamp(rgba[3], 0.0, 1.0));
  }
  pbr.read("baseColorTexture", TextureSlot::base_color);
  if (const auto mode = root.find("alphaMode")) {
    material.alpha_mode = static_cast<AlphaMode>(mode->choice({"OPAQUE", "MASK", "BLEND"}));
  }
  root.read("alphaCutoff", material.alpha_cutoff, 0, unbounded);
  if (const auto sides = root.find("doubleSided")) material.double_sided = sides->boolean();
}

void read_surface(const Part& root, Material& material) {
  const Part pbr = root.part("pbrMetallicRoughness");
  pbr.read("metallicFactor", material.metallic);
  pbr.read("roughnessFactor", material.roughness);
  pbr.read("metallicRoughnessTexture", TextureSlot::metallic_roughness);
  root.read("normalTexture", TextureSlot::normal)
      .read("scale", material.normal_scale, -unbounded, unbounded);
  root.read("occlusionTexture", TextureSlot::occlusion)
      .read("strength", material.occlusion_strength);

  float strength = 1;
  root.extension("KHR_materials_emissive_strength")
      .read("emissiveStrength", strength, 0, unbounded);
  root.read("emissiveFactor", material.emission, unbounded);
  material.emission = glm::min(material.emission * strength, static_cast<float>(unbounded));
  root.read("emissiveTexture", TextureSlot::emission);

  const Part specular = root.extension("KHR_materials_specular");
  specular.read("specularFactor", material.specular);
  specular.read("specularTexture", TextureSlot::specular);
  specular.read("specularColorFactor", material.specular_color, unbounded);
  specular.read("specularColorTexture", TextureSlot::specular_color);

  constexpr float highest_ior = 1e6;
  root.extension("KHR_materials_ior").read("ior", material.ior, 0, highest_ior);
  material.ior = material.ior == 0 ? highest_ior : std::max(material.ior, 1.0F);  // 0 is infinity
}

void read_glass(const Part& root, Material& material) {
  const Part transmission = root.extension("KHR_materials_transmission");
  transmission.read("transmissionFactor", material.transmission);
  transmission.read("transmissionTexture", TextureSlot::transmission);

  // Its thicknessTexture is for rasterizers. Rays measure the thickness themselves.
  const Part volume = root.extension("KHR_materials_volume");
  volume.read("thicknessFactor", material.thickness, 0, unbounded);
  volume.read("attenuationDistance", material.attenuation_distance, 1 / unbounded, unbounded);
  volume.read("attenuationColor", material.attenuation_color);
}

void read_coats(const Part& root, Material& material) {
  const Part coat = root.extension("KHR_materials_clearcoat");
  coat.read("clearcoatFactor", material.clearcoat);
  coat.read("clearcoatTexture", TextureSlot::clearcoat);
  coat.read("clearcoatRoughnessFactor", material.clearcoat_roughness);
  coat.read("clearcoatRoughnessTexture", TextureSlot::clearcoat_roughness);
  coat.read("clearcoatNormalTexture", TextureSlot::clearcoat_normal)
      .read("scale", material.clearcoat_normal_scale, -unbounded, unbounded);

  const Part sheen = root.extension("KHR_materials_sheen");
  sheen.read("sheenColorFactor", material.sheen_color);
  sheen.read("sheenColorTexture", TextureSlot::sheen_color);
  sheen.read("sheenRoughnessFactor", material.sheen_roughness);
  sheen.read("sheenRoughnessTexture", TextureSlot::sheen_roughness);
}

// Without `textures`, it gets none.
void read_gltf_material(const Json& json, TextureReader* textures, Material& material) {
  const Part root(json, material, textures);
  const std::optional<Json> name = json.find("name");
  material.name = name ? name->text() : "";
  read_base(root, material);
  material.unlit = static_cast<bool>(root.extension("KHR_materials_unlit"));
  if (material.unlit) return;
  read_surface(root, material);
  read_glass(root, material);
  read_coats(root, material);
}

}  // namespace

std::uint32_t default_material_index(const Document& document) {
  return static_cast<std::uint32_t>(list_in(document.json, "materials").size());
}

void add_materials(const Document& document, ImportContext& context, SceneData& scene) {
  const std::vector<Json> materials = list_in(document.json, "materials");
  scene.materials.assign(materials.size() + 1, {.name = "default", .metallic = 1});
  const std::vector<bool> used = used_materials(scene);
  if (!used.back()) scene.materials.pop_back();

  TextureReader textures(document, context);
  for (std::size_t i = 0; i < materials.size(); ++i) {
    read_gltf_material(materials[i], used[i] ? &textures : nullptr, scene.materials[i]);
  }
  scene.images = textures.decode_images();
}

}  // namespace rayster::gltf
