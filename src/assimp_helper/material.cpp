#include <algorithm>
#include <cmath>
#include <cstring>

#include <assimp/material.h>

#include "assimp_helper/import.hpp"

namespace rayster {

namespace {

// Keys come as Assimp's AI_MATKEY_ macros spell them: a name, a kind of texture and an index.
class MaterialKeys {
 public:
  MaterialKeys(const aiMaterial& material, bool& damaged)
      : material_(material), damaged_(damaged) {}

  std::string text(const char* key, unsigned kind, unsigned index) const {
    const std::string_view bytes = find(aiPTI_String, key, kind, index);
    // A length, the letters and a zero.
    return bytes.size() > 5 ? std::string(bytes.substr(4, bytes.size() - 5)) : "";
  }
  int integer(const char* key, unsigned kind, unsigned index) const {
    return first<int>(find(aiPTI_Integer, key, kind, index)).value_or(0);
  }
  std::optional<double> number(const char* key, unsigned kind, unsigned index) const {
    return floats<float>(key, kind, index);
  }
  std::optional<glm::dvec3> color(const char* key, unsigned kind, unsigned index) const {
    return floats<glm::vec3>(key, kind, index);
  }

  template <typename Floats>
  std::optional<Floats> floats(const char* key, unsigned kind, unsigned index) const {
    const std::string_view bytes = find(aiPTI_Float, key, kind, index);
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(float)) {
      if (!std::isfinite(first<float>(bytes.substr(at)).value_or(0))) {
        damaged_ = true;
        return std::nullopt;
      }
    }
    return first<Floats>(bytes);
  }

 private:
  template <typename Value>
  static std::optional<Value> first(std::string_view bytes) {
    if (bytes.size() < sizeof(Value)) return std::nullopt;
    Value value;
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }

  std::string_view find(aiPropertyTypeInfo type, std::string_view key, unsigned kind,
                        unsigned index) const {
    for (unsigned i = 0; i < material_.mNumProperties; ++i) {
      const aiMaterialProperty& found = *material_.mProperties[i];
      if (found.mType == type && found.mKey.C_Str() == key && found.mSemantic == kind &&
          found.mIndex == index) {
        return {found.mData, found.mDataLength};
      }
    }
    return {};
  }

  const aiMaterial& material_;
  bool& damaged_;
};

Wrap wrap_of_mode(int mode) {
  if (mode == aiTextureMapMode_Mirror) return Wrap::mirror;
  return mode == aiTextureMapMode_Wrap ? Wrap::repeat : Wrap::clamp;
}

ClassicMap map_of_kind(const MaterialKeys& keys, aiTextureType kind) {
  ClassicMap map{.file = keys.text(AI_MATKEY_TEXTURE(kind, 0))};
  map.options.wrap = {wrap_of_mode(keys.integer(AI_MATKEY_MAPPINGMODE_U(kind, 0))),
                      wrap_of_mode(keys.integer(AI_MATKEY_MAPPINGMODE_V(kind, 0)))};
  if (const auto found = keys.floats<std::array<float, 5>>(AI_MATKEY_UVTRANSFORM(kind, 0))) {
    const auto [u, v, scale_u, scale_v, rotation] = *found;
    map.options.offset = {u, v};
    map.options.scale = {scale_u, scale_v};
    map.options.rotation = rotation;
  }
  return map;
}

ClassicMaterial::Factors factors_of(const MaterialKeys& keys) {
  const auto either = [](const auto& first, const auto& second) { return first ? first : second; };
  ClassicMaterial::Factors factors{
      .diffuse = either(keys.color(AI_MATKEY_BASE_COLOR), keys.color(AI_MATKEY_COLOR_DIFFUSE)),
      .specular = keys.color(AI_MATKEY_COLOR_SPECULAR),
      .emission = keys.color(AI_MATKEY_COLOR_EMISSIVE),
      .shininess = keys.number(AI_MATKEY_SHININESS),
      .roughness = keys.number(AI_MATKEY_ROUGHNESS_FACTOR),
      .metallic = keys.number(AI_MATKEY_METALLIC_FACTOR),
      .ior = keys.number(AI_MATKEY_REFRACTI).value_or(1.5),
      .double_sided = keys.integer(AI_MATKEY_TWOSIDED) != 0,
      .maps_replace_colors = true};
  // Exporters disagree on which way transparency counts, and none means a surface to be invisible.
  if (const double opacity = keys.number(AI_MATKEY_OPACITY).value_or(1); opacity > 0) {
    factors.opacity = opacity;
  }
  return factors;
}

}  // namespace

unsigned add_material(const aiMaterial& source, bool blender_fbx, RawModel& model) {
  constexpr std::array<std::pair<aiTextureType, ClassicMap::Use>, 11> uses{{
      {aiTextureType_BASE_COLOR, ClassicMap::diffuse},
      {aiTextureType_DIFFUSE, ClassicMap::diffuse},
      {aiTextureType_OPACITY, ClassicMap::opacity},
      {aiTextureType_SPECULAR, ClassicMap::specular},
      {aiTextureType_EMISSION_COLOR, ClassicMap::emission},
      {aiTextureType_EMISSIVE, ClassicMap::emission},
      {aiTextureType_DIFFUSE_ROUGHNESS, ClassicMap::roughness},
      {aiTextureType_METALNESS, ClassicMap::metallic},
      {aiTextureType_NORMAL_CAMERA, ClassicMap::normal},
      {aiTextureType_NORMALS, ClassicMap::normal},
      {aiTextureType_HEIGHT, ClassicMap::bump},
  }};
  const MaterialKeys keys(source, model.has_damaged_material);
  ClassicMaterial material{.name = keys.text(AI_MATKEY_NAME), .factors = factors_of(keys)};
  std::optional<int> first_set;
  for (const auto& [kind, use] : uses) {
    ClassicMap& map = material.maps[use];
    if (!map.file.empty()) continue;
    map = map_of_kind(keys, kind);
    if (!map.file.empty() && !first_set) first_set = keys.integer(AI_MATKEY_UVWSRC(kind, 0));
  }
  if (blender_fbx) {
    material.factors.metallic = keys.number(AI_MATKEY_REFLECTIVITY);
    material.maps[ClassicMap::roughness] = map_of_kind(keys, aiTextureType_SHININESS);
  }
  model.materials.push_back(std::move(material));
  return static_cast<unsigned>(first_set.value_or(0));
}

}  // namespace rayster
