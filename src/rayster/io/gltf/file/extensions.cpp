#include "rayster/io/gltf/file/extensions.hpp"

#include <algorithm>
#include <array>

#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

// A codec that the build lacks is reported where its data is needed, if there is no fallback.
constexpr auto read_extensions = std::to_array<std::string_view>({
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_dispersion",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "MSFT_texture_dds",
});

// Metadata, physics, sound, picking and coarser levels of detail: none of it shows in a picture.
constexpr auto invisible_extensions = std::to_array<std::string_view>({
    "AGI_articulations",
    "AGI_stk_metadata",
    "EXT_instance_features",
    "EXT_mesh_features",
    "EXT_mesh_manifold",
    "EXT_structural_metadata",
    "KHR_audio_emitter",
    "KHR_implicit_shapes",
    "KHR_node_hoverability",
    "KHR_node_selectability",
    "KHR_physics_rigid_bodies",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MSFT_audio_emitter",
    "MSFT_lod",
});

std::vector<std::string> unknown_extensions(const Json& root, const std::string& key) {
  std::vector<std::string> unknown;
  for (const Json& item : list_in(root, key)) {
    const std::string name = item.text();
    if (std::ranges::count(read_extensions, name) == 0 &&
        std::ranges::count(invisible_extensions, name) == 0) {
      unknown.push_back(name);
    }
  }
  return unknown;
}

}  // namespace

void check_version_and_extensions(const Json& root, const Path& path, const Warn& warn) {
  const Json version = root.at("asset").at("version");
  if (!version.text().starts_with("2.")) {
    version.fail(fmt::format("this is glTF {}, and only 2.0 is read", version.text()));
  }
  if (const auto least = root.at("asset").find("minVersion"); least && least->text() != "2.0") {
    least->fail(fmt::format("it needs glTF {}, and only 2.0 is read", least->text()));
  }
  if (const auto names = unknown_extensions(root, "extensionsRequired"); !names.empty()) {
    root.at("extensionsRequired").fail(fmt::format("{} is not supported", fmt::join(names, ", ")));
  }
  if (const auto names = unknown_extensions(root, "extensionsUsed"); !names.empty()) {
    warn(fmt::format("{}: shown without {}: not supported", path.string(), fmt::join(names, ", ")));
  }
}

}  // namespace rayster::gltf
