#include "assimp_helper/import.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/scene.h>
#include <glm/gtc/type_ptr.hpp>

namespace rayster {

namespace {

// Assimp leaves out an object that it cannot read, goes on, and tells only its log.
struct AssimpLog {
  std::string damage, skipped;  // the first of each

  // As in "Error, T0: FBX-DOM (line 7, col 1) polygon vertex index out of range\n".
  void note(std::string_view line) {
    const auto has = [&](std::string_view words) { return line.find(words) != line.npos; };
    const bool error = line.starts_with("Error");
    if (has(": ")) line.remove_prefix(line.find(": ") + 2);
    line = line.substr(0, line.find('\n'));
    if (error && (has("FBX-Parser") || has("out of range"))) {
      if (damage.empty()) damage = line;
    } else if ((error && has("FBX-DOM")) || has("Unable to find geometry") ||
               has("Unable to resolve reference to instanced node")) {
      if (skipped.empty()) skipped = line;
    }
  }
};

// Assimp turns Collada's unit and axes into a transform, but not always those of FBX.
glm::dmat3 world_from_file(const aiMetadata* settings) {
  float centimetres = 0;
  if (settings == nullptr || !settings->Get("UnitScaleFactor", centimetres)) return glm::dmat3(1);
  glm::dmat3 turn(0);
  int row = 0;
  for (const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    std::int32_t axis = row, sign = 1;
    settings->Get(name, axis);
    settings->Get(name + "Sign", sign);
    if (axis >= 0 && axis < 3) turn[axis][row] = sign < 0 ? -1 : 1;
    ++row;
  }
  if (glm::determinant(turn) == 0 || !std::isnormal(centimetres) || centimetres < 0)
    return glm::dmat3(0);
  return turn * (centimetres / 100.0);
}

RawMesh raw_mesh(const aiMesh& source, unsigned uv_set) {
  RawMesh mesh{.name = source.mName.C_Str(), .material = source.mMaterialIndex};
  const aiVector3D* uvs = source.mTextureCoords[source.HasTextureCoords(uv_set) ? uv_set : 0];
  const aiColor4D* colors = source.mColors[0];
  const auto vector = [](const aiVector3D& v) { return glm::vec3(v.x, v.y, v.z); };
  for (unsigned i = 0; i < source.mNumVertices; ++i) {
    mesh.positions.push_back(vector(source.mVertices[i]));
    if (source.HasNormals()) mesh.normals.push_back(vector(source.mNormals[i]));
    if (uvs != nullptr) mesh.uvs.emplace_back(uvs[i].x, uvs[i].y);
    if (colors != nullptr) mesh.colors.emplace_back(colors[i].r, colors[i].g, colors[i].b);
  }
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces)) {
    mesh.face_sizes.push_back(face.mNumIndices);
    mesh.indices.insert(mesh.indices.end(), face.mIndices, face.mIndices + face.mNumIndices);
  }
  return mesh;
}

void add_nodes(const aiNode& node, std::uint32_t parent, RawModel& model) {
  const auto index = static_cast<std::uint32_t>(model.nodes.size());
  const glm::dmat4x3 parent_from_node(glm::transpose(glm::make_mat4(&node.mTransformation.a1)));
  model.nodes.push_back({node.mName.C_Str(),
                         parent,
                         glm::dmat4(parent_from_node),
                         {node.mMeshes, node.mMeshes + node.mNumMeshes}});
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    add_nodes(*child, index, model);
  }
}

// A map names an embedded image by its file's name, or as *0, *1 and so on.
void add_embedded_images(const aiScene& source, RawModel& model) {
  std::map<std::string, const aiTexture*> inside;
  for (unsigned i = 0; i < source.mNumTextures; ++i) {
    const aiTexture* image = source.mTextures[i];
    // With no height, the width is the length of a file.
    if (image->mHeight != 0 || image->mWidth == 0) continue;
    inside['*' + std::to_string(i)] = image;
    if (image->mFilename.length > 0) inside[image->mFilename.C_Str()] = image;
  }
  for (const ClassicMaterial& material : model.materials) {
    for (const ClassicMap& map : material.maps) {
      if (const auto entry = inside.extract(map.file)) {
        const aiTexture& image = *entry.mapped();
        model.embedded[map.file].assign(reinterpret_cast<const char*>(image.pcData), image.mWidth);
      }
    }
  }
}

RawModel raw_model(const aiScene& source) {
  RawModel model{.world_from_file = world_from_file(source.mMetaData),
                 .has_animations = source.mNumAnimations > 0};
  aiString generator;
  if (source.mMetaData != nullptr) source.mMetaData->Get("SourceAsset_Generator", generator);
  const bool blender_fbx = std::string_view(generator.C_Str()).starts_with("Blender (stable FBX");
  std::vector<unsigned> uv_sets;
  for (const aiMaterial* material : std::span(source.mMaterials, source.mNumMaterials)) {
    uv_sets.push_back(add_material(*material, blender_fbx, model));
  }
  for (const aiMesh* mesh : std::span(source.mMeshes, source.mNumMeshes)) {
    const unsigned material = mesh->mMaterialIndex;
    model.meshes.push_back(raw_mesh(*mesh, material < uv_sets.size() ? uv_sets[material] : 0));
  }
  if (source.mRootNode != nullptr) add_nodes(*source.mRootNode, RawNode::no_parent, model);
  add_embedded_images(source, model);
  return model;
}

}  // namespace

// Nothing is freed, since the process ends next.
RawModel import_with_assimp(std::string_view bytes, const char* ending) {
  static AssimpLog log;
  const aiLogStream stream{[](const char* line, char* /*user*/) { log.note(line); }, nullptr};
  aiAttachLogStream(&stream);
  aiPropertyStore* settings = aiCreatePropertyStore();
  aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
  aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, 1);
  aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_READ_CAMERAS, 0);
  aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0);
  const aiScene* scene = aiImportFileFromMemoryWithProperties(
      bytes.data(), static_cast<unsigned>(bytes.size()), 0, ending, settings);
  if (scene == nullptr || !log.damage.empty()) {
    std::string reason = scene == nullptr ? aiGetErrorString() : log.damage;
    std::ranges::replace(reason, '\n', ' ');
    return {.refusal = reason.empty() ? "the importer gives no reason" : reason};
  }
  RawModel model = raw_model(*scene);
  model.skipped = log.skipped;
  // An FBX's root has no transform of its own. Newer versions put the unit and the axes there.
  if (std::string_view(ending).ends_with("fbx") && !model.nodes.empty()) {
    model.nodes[0].parent_from_node = glm::dmat4(1);
  }
  return model;
}

}  // namespace rayster
