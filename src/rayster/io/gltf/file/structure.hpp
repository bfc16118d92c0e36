// The parts of a glTF file that decide its geometry, as plain data.
//
// Every index here is in range, and every number is finite. Materials, textures, lights and cameras
// are read later, straight from the JSON, since a scene needs only some of them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <glm/glm.hpp>

#include "rayster/io/gltf/file/repairs.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

using Index = std::size_t;

/// With OpenGL's codes, which glTF uses.
enum class ComponentType { int8 = 5120, uint8, int16, uint16, int32, uint32, float32 };
enum class Topology { points, lines, line_loop, line_strip, triangles, strip, fan };

struct BufferRange {
  Index buffer = 0;
  std::size_t offset = 0, length = 0;
};

struct MeshoptStream {
  enum class Mode { attributes, triangles, indices };
  enum class Filter { none, octahedral, quaternion, exponential, color };

  BufferRange range;
  std::size_t count = 0, stride = 0;
  Mode mode = Mode::attributes;
  Filter filter = Filter::none;
};

struct BufferView {
  BufferRange range;
  std::size_t stride = 0;                ///< 0: tightly packed
  std::optional<MeshoptStream> meshopt;  ///< with it, `range` is only a fallback
};

struct AccessorLayout {
  struct Sparse {
    std::size_t count = 0;
    ComponentType index_type = ComponentType::uint32;
    Index index_view = 0, value_view = 0;
    std::size_t index_offset = 0, value_offset = 0;
  };

  std::optional<Index> view;  ///< without one, all elements are zero
  std::size_t offset = 0, count = 0;
  ComponentType type = ComponentType::float32;
  int width = 1;  ///< components in an element
  bool normalized = false;
  std::optional<Sparse> sparse;
};

/// Accessors by the name of their attribute, as in POSITION. Those that are never read are absent.
using AttributeIndices = std::map<std::string, Index>;

struct DracoStream {
  Index view = 0;
  std::map<std::string, int> attribute_ids;
};

struct StoredPrimitive {
  Topology topology = Topology::triangles;
  AttributeIndices attributes;
  std::vector<AttributeIndices> targets;
  std::optional<Index> indices;
  std::optional<Index> material;  ///< that of the chosen variant
  std::optional<DracoStream> draco;
};

struct StoredMesh {
  std::string name;
  std::vector<StoredPrimitive> primitives;
  std::vector<double> morph_weights;
};

struct Trs {
  glm::dvec3 translation{0};
  glm::dvec4 rotation{0, 0, 0, 1};  ///< a quaternion as x, y, z, w, of any length
  glm::dvec3 scale{1};
};

struct Node {
  std::string name;
  std::vector<Index> children;
  std::optional<Index> mesh, skin, camera, light;
  Trs trs;
  std::optional<glm::dmat4> matrix;   ///< in place of `trs`
  std::vector<double> morph_weights;  ///< empty: those of its mesh
  bool visible = true;
  AttributeIndices copies;  ///< EXT_mesh_gpu_instancing
};

struct Skin {
  std::vector<Index> joints;
  std::optional<Index> inverse_bind_matrices;
};

enum class Interpolation { linear, step, cubic_spline };

/// With its sampler.
struct Channel {
  std::string pointer;  ///< to what it moves, as in /nodes/3/scale, whichever way the file says so
  Index times = 0, values = 0;
  Interpolation interpolation = Interpolation::linear;
};

struct Structure {
  std::vector<BufferView> views;
  std::vector<AccessorLayout> accessors;
  std::vector<StoredMesh> meshes;
  std::vector<Node> nodes;
  std::vector<Skin> skins;
  std::vector<std::vector<Channel>> animations;
  std::optional<std::vector<Index>> roots;  ///< of the default scene, if the file has scenes
  std::vector<std::string> variants;        ///< KHR_materials_variants
};

/// A `variant` that the file lacks changes nothing.
Structure read_structure(const Json& root, const std::optional<std::string>& variant,
                         Repairs& repairs);

/// Whether the mesh has its shape without the attribute called `name`.
bool is_appearance(std::string_view name);

/// A size or an offset, which may be larger than an int can count.
std::size_t byte_count(const Json& json);

}  // namespace rayster::gltf
