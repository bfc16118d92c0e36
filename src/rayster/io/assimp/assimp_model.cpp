#include "rayster/io/assimp/assimp_model.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <assimp/scene.h>
#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/polygons.hpp"

namespace rayster {

namespace {

// Assimp turns Collada's unit and axes into a transform, but only passes on those of FBX.
glm::dmat4 world_from_file(const aiMetadata* settings) {
  float centimetres = 0;
  if (settings == nullptr || !settings->Get("UnitScaleFactor", centimetres)) return glm::dmat4(1);
  glm::dmat3 turn(0);
  int row = 0;
  for (const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    std::int32_t axis = row, sign = 1;
    settings->Get(name, axis);
    settings->Get(name + "Sign", sign);
    if (axis >= 0 && axis < 3) turn[axis][row] = sign < 0 ? -1 : 1;
    ++row;
  }
  if (glm::determinant(turn) == 0 || !std::isnormal(centimetres) || centimetres < 0) {
    throw input_error("GlobalSettings: its axes or its unit make no sense");
  }
  return {turn * (centimetres / 100.0)};
}

// Assimp gives each corner a vertex of its own. Here equal ones are joined again.
class AssimpFaces {
 public:
  AssimpFaces(const aiMesh& mesh, unsigned uv_set, bool use_colors) : mesh_(mesh) {
    const aiVector3D* uvs = mesh.mTextureCoords[mesh.HasTextureCoords(uv_set) ? uv_set : 0];
    const aiColor4D* colors = use_colors ? mesh.mColors[0] : nullptr;
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
      Polygons::Corner corner{position_of(
          checked(mesh.mVertices[i]),
          colors ? std::optional(checked({colors[i].r, colors[i].g, colors[i].b})) : std::nullopt)};
      if (uvs != nullptr) {
        corner.uv = i;
        polygons_.uvs.emplace_back(checked({uvs[i].x, uvs[i].y, 0}));
      }
      // Exporters write NaN for the normal of a face with no area.
      if (mesh.HasNormals() && std::isnormal(mesh.mNormals[i].SquareLength())) {
        corner.normal = static_cast<std::uint32_t>(polygons_.normals.size());
        polygons_.normals.emplace_back(checked(mesh.mNormals[i]));
      }
      vertices_.push_back(corner);
    }
  }

  // One mesh and its instance, or none.
  SceneData scene(std::uint32_t material, bool& has_points_or_lines) && {
    std::vector<Polygons::Corner> corners;
    for (const aiFace& face : std::span(mesh_.mFaces, mesh_.mNumFaces)) {
      corners.clear();
      for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
        if (index >= vertices_.size()) fail("a face uses a vertex that is not there");
        corners.push_back(vertices_[index]);
      }
      if (corners.size() < 3) {
        has_points_or_lines = true;
      } else if (const auto cause = polygons_.add_face(corners, {.material = material})) {
        fail(*cause);
      }
    }
    polygons_.parts = {mesh_.mName.C_Str()};
    return scene_of(std::move(polygons_));
  }

 private:
  using Point = std::array<glm::vec3, 2>;  // position and colour
  struct PointHash {
    std::size_t operator()(const Point& point) const {
      return std::hash<std::string_view>()({reinterpret_cast<const char*>(&point), sizeof point});
    }
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw input_error("mesh {}: {}", excerpt(mesh_.mName.C_Str()), cause);
  }

  glm::vec3 checked(const aiVector3D& source) const {
    const glm::vec3 values(source.x, source.y, source.z);
    if (!within_reach(values)) {
      fail(fmt::format("a value is not a number, or is beyond {:g}", limits::coordinate));
    }
    return values + 0.0F;  // -0 becomes 0, to hash as it does
  }

  std::uint32_t position_of(const glm::vec3& position, const std::optional<glm::vec3>& color) {
    const auto [entry, is_new] =
        known_.try_emplace({position, color.value_or(glm::vec3(0))}, known_.size());
    if (is_new) polygons_.positions.emplace_back(position);
    if (is_new && color) polygons_.colors.push_back(vertex_color(*color));
    return entry->second;
  }

  const aiMesh& mesh_;
  Polygons polygons_;
  std::vector<Polygons::Corner> vertices_;
  std::unordered_map<Point, std::uint32_t, PointHash> known_;
};

// For each of the source's meshes, an instance that holds its offset; nothing if it has no faces.
using MeshPlaces = std::vector<std::optional<Instance>>;

MeshPlaces add_assimp_meshes(const aiScene& source, AssimpModel& model) {
  aiString generator;
  if (source.mMetaData != nullptr) source.mMetaData->Get("SourceAsset_Generator", generator);
  const bool blender_fbx = std::string_view(generator.C_Str()).starts_with("Blender (stable FBX");
  std::vector<unsigned> uv_sets(source.mNumMaterials);
  for (unsigned i = 0; i < source.mNumMaterials; ++i) {
    model.materials.push_back(material_of(*source.mMaterials[i], blender_fbx, uv_sets[i]));
  }
  std::map<unsigned, std::uint32_t> whitened;
  MeshPlaces places;
  std::size_t triangles = 0;
  for (const aiMesh* mesh : std::span(source.mMeshes, source.mNumMeshes)) {
    std::uint32_t material = mesh->mMaterialIndex;
    if (material >= uv_sets.size()) throw input_error("a mesh uses a material that is not there");
    const unsigned uv_set = uv_sets[material];
    // Vertex colours stand for the diffuse colour. Under a texture they are masks and the like.
    const bool use_colors = mesh->HasVertexColors(0) &&
                            model.materials[material].maps[ClassicMap::diffuse].file.empty();
    if (use_colors) {
      const auto [entry, is_new] = whitened.try_emplace(material, model.materials.size());
      if (is_new) model.materials.push_back(model.materials[material]);
      material = entry->second;
      model.materials[material].factors.diffuse = glm::dvec3(1);
    }
    SceneData made =
        AssimpFaces(*mesh, uv_set, use_colors).scene(material, model.has_points_or_lines);
    places.emplace_back();
    if (made.meshes.empty()) continue;
    triangles += made.meshes[0].triangles.size();
    if (triangles > limits::triangles) throw input_error("{}", too_many_triangles());
    made.instances[0].mesh = static_cast<std::uint32_t>(model.meshes.size());
    places.back() = made.instances[0];
    model.meshes.push_back(std::move(made.meshes[0]));
  }
  return places;
}

void require_invertible(const glm::dmat4& world_from_node, const std::string& name) {
  if (!within_reach(absolute(world_from_node) * glm::dvec4(1))) {
    throw input_error("node {}: a value in its transform is not a number, or is beyond {:g}",
                      excerpt(name), limits::coordinate);
  }
  const glm::dmat3 undone = absolute(glm::inverse(glm::dmat3(world_from_node)));
  if (!within_reach(undone * glm::dvec3(1))) {
    throw input_error("node {}: its transform is singular", excerpt(name));
  }
}

void add_assimp_node(const aiNode& node, const glm::dmat4& world_from_parent,
                     const MeshPlaces& places, AssimpModel& model) {
  const glm::dmat4x3 parent_from_node(glm::transpose(glm::make_mat4(&node.mTransformation.a1)));
  const glm::dmat4 world_from_node = world_from_parent * glm::dmat4(parent_from_node);
  // Assimp makes up a root, and nodes to hold an FBX node's pivots.
  const std::string name = node.mName.C_Str();
  const bool made_up = node.mParent == nullptr || name.find("$AssimpFbx$") != std::string::npos;
  if (!made_up || node.mNumMeshes > 0) {
    model.object_names.push_back(name.starts_with("$ColladaAutoName$") ? "" : name);
  }
  for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) {
    if (mesh >= places.size()) throw input_error("node {}: its mesh is not there", excerpt(name));
    std::optional<Instance> instance = places[mesh];
    if (!instance || glm::dmat3(world_from_node) == glm::dmat3(0)) continue;  // scaled away
    if (model.instances.size() == limits::instances) {
      throw input_error("more than the limit of {} instances", limits::instances);
    }
    require_invertible(world_from_node, name);
    instance->world_from_object = world_from_node * instance->world_from_object;
    instance->id = static_cast<std::uint32_t>(model.object_names.size());
    model.instances.push_back(*instance);
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    add_assimp_node(*child, world_from_node, places, model);
  }
}

// A map names an embedded image by its file's name, or as *0, *1 and so on.
void add_embedded_images(const aiScene& source, AssimpModel& model) {
  std::map<std::string, const aiTexture*> inside;
  for (unsigned i = 0; i < source.mNumTextures; ++i) {
    const aiTexture* image = source.mTextures[i];
    // With no height, the width is the length of a file.
    if (image->mHeight != 0 || image->mWidth == 0) continue;
    inside[fmt::format("*{}", i)] = image;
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

}  // namespace

AssimpModel model_of(const aiScene& source) {
  AssimpModel model{.has_animations = source.mNumAnimations > 0};
  const MeshPlaces places = add_assimp_meshes(source, model);
  if (source.mRootNode != nullptr) {
    add_assimp_node(*source.mRootNode, world_from_file(source.mMetaData), places, model);
  }
  if (model.instances.empty()) {
    throw input_error("it holds no faces{}",
                      model.has_points_or_lines ? ", only points or lines" : "");
  }
  add_embedded_images(source, model);
  return model;
}

}  // namespace rayster
