// What Assimp makes of a file, checked and put in the project's terms.
#pragma once

#include "rayster/io/mesh/classic_material.hpp"

struct aiMaterial;
struct aiScene;

namespace rayster {

struct AssimpModel {
  std::string refusal;  ///< why the file cannot be used, in which case all else is empty
  std::string skipped;  ///< Assimp's words for the first thing that it left out
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
  std::vector<std::string> object_names;
  std::vector<ClassicMaterial> materials;
  EmbeddedFiles embedded;
  bool has_points_or_lines = false, has_animations = false;
};

/// In metres, with +Y up. Throws InputError, which names the place in the file but not the file.
AssimpModel model_of(const aiScene& source);

/// `uv_set` is set to the one that the material's first map uses. Blender's FBX files keep
/// metallic and roughness under Phong's names.
ClassicMaterial material_of(const aiMaterial& source, bool blender_fbx, unsigned& uv_set);

}  // namespace rayster
