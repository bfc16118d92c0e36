// From a file's bytes, through Assimp, to plain arrays.
#pragma once

#include "rayster/io/assimp/raw_model.hpp"

struct aiMaterial;

namespace rayster {

/// Only one importer claims `ending`, and then Assimp tries no other.
RawModel import_with_assimp(std::string_view bytes, const char* ending);

/// Adds `source` to the model's materials, and returns the UV set that its first map uses.
/// Blender's FBX files keep metallic and roughness under Phong's names.
unsigned add_material(const aiMaterial& source, bool blender_fbx, RawModel& model);

}  // namespace rayster
