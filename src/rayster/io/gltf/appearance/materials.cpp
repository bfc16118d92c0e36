#include "rayster/io/gltf/appearance/materials.hpp"

#include <algorithm>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/appearance/glossiness.hpp"
#include "rayster/io/gltf/appearance/textures.hpp"
#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

constexpr double unbounded = limits::coordinate;
constexpr float highest_ior = 1e6;  // stands for infinity

class MaterialReader {
 public:
  /// Without `textures`, the material gets none.
  MaterialReader(Properties root, TextureReader* textures, Material& material)
      : root_(std::move(root)), textures_(textures), material_(material) {}

  /// A file that has both models offers metallic-roughness only as a fallback.
  bool is_specular_glossiness() const { return static_cast<bool>(glossy_); }

  void read() {
    read_base();
    material_.unlit = static_cast<bool>(root_.extension("KHR_materials_unlit"));
    if (material_.unlit) return;
    read_surface();
    if (glossy_) {
      read_specular_glossiness();
      return;  // the extensions below exclude this one
    }
    read_metallic_roughness();
    read_transmission();
    read_coats();
    read_iridescence_and_anisotropy();
  }

 private:
  // Returns the reference to the texture, which may hold a scale or a strength.
  Properties texture(const Properties& holder, const char* key, TextureSlot slot) {
    Properties reference = holder.part(key);
    if (textures_ != nullptr) textures_->read(reference, slot, material_);
    return reference;
  }

  void read_base() {
    material_.name.clear();
    root_.with([&](const Json& json) { material_.name = name_of(json); });
    root_.with("alphaMode", [&](const Json& mode) {
      material_.alpha_mode = static_cast<AlphaMode>(mode.choice({"OPAQUE", "MASK", "BLEND"}));
    });
    root_.read("alphaCutoff", material_.alpha_cutoff, 0, unbounded);
    root_.with("doubleSided", [&](const Json& sides) { material_.double_sided = sides.boolean(); });

    const Properties& model = glossy_ ? glossy_ : metallic_;
    glm::vec4 rgba(1);
    model.read(glossy_ ? "diffuseFactor" : "baseColorFactor", rgba);
    material_.base_color = rgba;
    material_.alpha = rgba.a;
    texture(model, glossy_ ? "diffuseTexture" : "baseColorTexture", TextureSlot::base_color);
  }

  void read_surface() {
    texture(root_, "normalTexture", TextureSlot::normal)
        .read("scale", material_.normal_scale, -unbounded, unbounded);
    texture(root_, "occlusionTexture", TextureSlot::occlusion)
        .read("strength", material_.occlusion_strength);

    float strength = 1;
    root_.extension("KHR_materials_emissive_strength")
        .read("emissiveStrength", strength, 0, unbounded);
    root_.read("emissiveFactor", material_.emission, 0, unbounded);
    material_.emission = glm::min(material_.emission * strength, static_cast<float>(unbounded));
    texture(root_, "emissiveTexture", TextureSlot::emission);
  }

  // This model is a dielectric that reflects its specular colour head on, and leaves the rest to
  // its diffuse colour. KHR_materials_specular's colour multiplies the 4% of the default index.
  void read_specular_glossiness() {
    float glossiness = 1;
    glossy_.read("glossinessFactor", glossiness);
    material_.roughness = 1 - glossiness;
    material_.metallic = 0;
    glossy_.read("specularFactor", material_.specular_color);
    material_.specular_color /= 0.04F;
    texture(glossy_, "specularGlossinessTexture", TextureSlot::specular_color);
  }

  void read_metallic_roughness() {
    metallic_.read("metallicFactor", material_.metallic);
    metallic_.read("roughnessFactor", material_.roughness);
    texture(metallic_, "metallicRoughnessTexture", TextureSlot::metallic_roughness);

    const Properties specular = root_.extension("KHR_materials_specular");
    specular.read("specularFactor", material_.specular);
    texture(specular, "specularTexture", TextureSlot::specular);
    specular.read("specularColorFactor", material_.specular_color, 0, unbounded);
    texture(specular, "specularColorTexture", TextureSlot::specular_color);

    root_.extension("KHR_materials_ior").read("ior", material_.ior, 0, highest_ior);
    material_.ior = material_.ior == 0 ? highest_ior : std::max(material_.ior, 1.0F);
  }

  void read_transmission() {
    const Properties clear = root_.extension("KHR_materials_transmission");
    clear.read("transmissionFactor", material_.transmission);
    texture(clear, "transmissionTexture", TextureSlot::transmission);

    // Its thicknessTexture is for rasterizers. Rays measure the thickness themselves.
    const Properties volume = root_.extension("KHR_materials_volume");
    volume.read("thicknessFactor", material_.thickness, 0, unbounded);
    volume.read("attenuationDistance", material_.attenuation_distance, 1 / unbounded, unbounded);
    volume.read("attenuationColor", material_.attenuation_color);
    root_.extension("KHR_materials_dispersion")
        .read("dispersion", material_.dispersion, 0, unbounded);

    const Properties diffuse = root_.extension("KHR_materials_diffuse_transmission");
    diffuse.read("diffuseTransmissionFactor", material_.diffuse_transmission);
    texture(diffuse, "diffuseTransmissionTexture", TextureSlot::diffuse_transmission);
    diffuse.read("diffuseTransmissionColorFactor", material_.diffuse_transmission_color);
    texture(diffuse, "diffuseTransmissionColorTexture", TextureSlot::diffuse_transmission_color);
  }

  void read_coats() {
    const Properties coat = root_.extension("KHR_materials_clearcoat");
    coat.read("clearcoatFactor", material_.clearcoat);
    texture(coat, "clearcoatTexture", TextureSlot::clearcoat);
    coat.read("clearcoatRoughnessFactor", material_.clearcoat_roughness);
    texture(coat, "clearcoatRoughnessTexture", TextureSlot::clearcoat_roughness);
    texture(coat, "clearcoatNormalTexture", TextureSlot::clearcoat_normal)
        .read("scale", material_.clearcoat_normal_scale, -unbounded, unbounded);

    const Properties sheen = root_.extension("KHR_materials_sheen");
    sheen.read("sheenColorFactor", material_.sheen_color);
    texture(sheen, "sheenColorTexture", TextureSlot::sheen_color);
    sheen.read("sheenRoughnessFactor", material_.sheen_roughness);
    texture(sheen, "sheenRoughnessTexture", TextureSlot::sheen_roughness);
  }

  void read_iridescence_and_anisotropy() {
    const Properties film = root_.extension("KHR_materials_iridescence");
    film.read("iridescenceFactor", material_.iridescence);
    texture(film, "iridescenceTexture", TextureSlot::iridescence);
    film.read("iridescenceIor", material_.iridescence_ior, 1, highest_ior);
    film.read("iridescenceThicknessMinimum", material_.iridescence_thickness_min, 0, unbounded);
    film.read("iridescenceThicknessMaximum", material_.iridescence_thickness_max, 0, unbounded);
    texture(film, "iridescenceThicknessTexture", TextureSlot::iridescence_thickness);

    const Properties grain = root_.extension("KHR_materials_anisotropy");
    grain.read("anisotropyStrength", material_.anisotropy);
    grain.read("anisotropyRotation", material_.anisotropy_rotation, -unbounded, unbounded);
    texture(grain, "anisotropyTexture", TextureSlot::anisotropy);
  }

  Properties root_;
  Properties metallic_ = root_.part("pbrMetallicRoughness");
  Properties glossy_ = root_.extension("KHR_materials_pbrSpecularGlossiness");
  TextureReader* textures_;
  Material& material_;
};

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
  std::vector<Index> glossy;
  for (Index i = 0; i < materials.size(); ++i) {
    MaterialReader reader({document, materials[i], fmt::format("/materials/{}", i)},
                          used[i] ? &textures : nullptr, scene.materials[i]);
    reader.read();
    if (reader.is_specular_glossiness()) glossy.push_back(i);
  }
  textures.decode_into(scene);
  add_roughness_textures(document, glossy, scene);
}

}  // namespace rayster::gltf
