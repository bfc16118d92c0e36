#include "rayster/io/gltf/file/structure.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/file/lookup.hpp"

namespace rayster::gltf {

namespace {

// One of the file's lists, for checking indices into it.
class Indexed {
 public:
  Indexed(const std::optional<Json>& holder, const char* name)
      : name_(name), size_(holder ? list_in(*holder, name).size() : 0) {}

  Index operator()(const Json& index) const { return index_into(index, name_, size_); }

  std::optional<Index> find(const Json& object, const std::string& key) const {
    const std::optional<Json> index = object.find(key);
    return index ? std::optional((*this)(*index)) : std::nullopt;
  }

  std::vector<Index> all(const std::vector<Json>& items) const {
    std::vector<Index> indices(items.size());
    std::ranges::transform(items, indices.begin(), *this);
    return indices;
  }

 private:
  const char* name_;
  std::size_t size_;
};

std::size_t offset_in(const Json& object) {
  const std::optional<Json> offset = object.find("byteOffset");
  return offset ? byte_count(*offset) : 0;
}

ComponentType component_type_in(const Json& object) {
  return static_cast<ComponentType>(object.at("componentType").integer(5120, 5126));
}

std::vector<double> coordinates_in(const Json& object, const std::string& key) {
  std::vector<double> numbers;
  for (const Json& item : list_in(object, key)) {
    numbers.push_back(item.number(-limits::coordinate, limits::coordinate));
  }
  return numbers;
}

// Into a vector or a matrix, which stays as it is if the key is absent.
template <typename Value>
void read_coordinates(const Json& object, const std::string& key, Value& value) {
  if (const std::optional<Json> list = object.find(key)) {
    const std::vector<double> numbers = coordinates_in(object, key);
    list->numbers(sizeof value / sizeof(double));  // refuses another length
    std::ranges::copy(numbers, glm::value_ptr(value));
  }
}

class StructureReader {
 public:
  StructureReader(const Json& root, Repairs& repairs) : root_(root), repairs_(repairs) {}

  Structure read(const std::optional<std::string>& variant) {
    Structure file;
    repairs_.attempt([&] { lights_ = {extension_of(root_, "KHR_lights_punctual"), "lights"}; });
    repairs_.attempt([&] {
      if (const auto variants = extension_of(root_, "KHR_materials_variants")) {
        for (const Json& item : list_in(*variants, "variants")) {
          if (name_of(item) == variant && !variant_) variant_ = file.variants.size();
          file.variants.push_back(name_of(item));
        }
      }
    });
    for (const Json& item : list_in(root_, "bufferViews")) file.views.push_back(view(item));
    for (const Json& item : list_in(root_, "accessors")) file.accessors.push_back(accessor(item));
    for (const Json& item : list_in(root_, "meshes")) file.meshes.push_back(mesh(item));
    for (const Json& item : list_in(root_, "nodes")) file.nodes.push_back(node(item));
    for (const Json& item : list_in(root_, "skins")) {
      file.skins.push_back(
          {nodes_.all(item.at("joints").items()), accessors_.find(item, "inverseBindMatrices")});
    }
    for (const Json& item : list_in(root_, "animations")) file.animations.push_back(channels(item));

    const std::vector<Json> scenes = list_in(root_, "scenes");
    const Index shown = Indexed(root_, "scenes").find(root_, "scene").value_or(0);
    if (!scenes.empty()) file.roots = nodes_.all(list_in(scenes[shown], "nodes"));
    return file;
  }

 private:
  BufferRange range(const Json& json) const {
    return {buffers_(json.at("buffer")), offset_in(json), byte_count(json.at("byteLength"))};
  }

  BufferView view(const Json& json) const {
    BufferView result{.range = range(json)};
    if (const auto stride = json.find("byteStride")) result.stride = stride->integer(0, 252);
    std::optional<Json> packed = extension_of(json, "KHR_meshopt_compression");
    if (!packed) packed = extension_of(json, "EXT_meshopt_compression");
    if (!packed) return result;

    MeshoptStream& stream = result.meshopt.emplace(MeshoptStream{.range = range(*packed)});
    stream.count = packed->at("count").integer(1, INT_MAX);
    stream.stride = packed->at("byteStride").integer(2, 256);
    stream.mode = static_cast<MeshoptStream::Mode>(
        packed->at("mode").choice({"ATTRIBUTES", "TRIANGLES", "INDICES"}));
    if (const auto filter = packed->find("filter")) {
      stream.filter = static_cast<MeshoptStream::Filter>(
          filter->choice({"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"}));
    }
    return result;
  }

  AccessorLayout accessor(const Json& json) const {
    constexpr std::array widths{1, 2, 3, 4, 4, 9, 16};
    AccessorLayout result{.view = views_.find(json, "bufferView"),
                          .offset = offset_in(json),
                          .count = static_cast<std::size_t>(json.at("count").integer(0, INT_MAX)),
                          .type = component_type_in(json)};
    result.width = widths.at(
        json.at("type").choice({"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"}));
    if (const auto normalized = json.find("normalized")) result.normalized = normalized->boolean();
    if (const auto sparse = json.find("sparse")) {
      const Json indices = sparse->at("indices"), values = sparse->at("values");
      result.sparse = AccessorLayout::Sparse{
          .count = static_cast<std::size_t>(sparse->at("count").integer(1, INT_MAX)),
          .index_type = component_type_in(indices),
          .index_view = views_(indices.at("bufferView")),
          .value_view = views_(values.at("bufferView")),
          .index_offset = offset_in(indices),
          .value_offset = offset_in(values)};
    }
    return result;
  }

  AttributeIndices vertex_attributes(const Json& json) const {
    AttributeIndices result;
    for (const std::string& name : json.keys()) {
      const auto add = [&] { result.emplace(name, accessors_(json.at(name))); };
      if (is_appearance(name)) repairs_.attempt(add);
      if (name == "POSITION" || name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_")) add();
    }
    return result;
  }

  void read_material(const Json& json, std::optional<Index>& material) const {
    material = materials_.find(json, "material");
    const std::optional<Json> variants = extension_of(json, "KHR_materials_variants");
    if (!variant_ || !variants) return;
    for (const Json& mapping : list_in(*variants, "mappings")) {
      for (const Json& index : list_in(mapping, "variants")) {
        if (static_cast<Index>(index.integer(0, INT_MAX)) == variant_) {
          material = materials_(mapping.at("material"));
        }
      }
    }
  }

  StoredPrimitive primitive(const Json& json) const {
    StoredPrimitive result{.attributes = vertex_attributes(json.at("attributes")),
                           .indices = accessors_.find(json, "indices")};
    if (const auto mode = json.find("mode")) {
      result.topology = static_cast<Topology>(mode->integer(0, 6));
    }
    for (const Json& target : list_in(json, "targets")) {
      result.targets.push_back(vertex_attributes(target));
    }
    if (const auto draco = extension_of(json, "KHR_draco_mesh_compression")) {
      DracoStream& stream = result.draco.emplace(DracoStream{views_(draco->at("bufferView"))});
      const Json ids = draco->at("attributes");
      for (const std::string& name : ids.keys()) {
        stream.attribute_ids[name] = ids.at(name).integer(0, INT_MAX);
      }
    }
    repairs_.attempt([&] { read_material(json, result.material); });
    return result;
  }

  StoredMesh mesh(const Json& json) const {
    StoredMesh result{.name = name_of(json), .morph_weights = coordinates_in(json, "weights")};
    for (const Json& item : json.at("primitives").items()) {
      result.primitives.push_back(primitive(item));
    }
    return result;
  }

  Node node(const Json& json) const {
    Node result{.name = name_of(json),
                .children = nodes_.all(list_in(json, "children")),
                .mesh = meshes_.find(json, "mesh"),
                .skin = skins_.find(json, "skin"),
                .camera = cameras_.find(json, "camera"),
                .morph_weights = coordinates_in(json, "weights")};
    if (json.find("matrix")) read_coordinates(json, "matrix", result.matrix.emplace(1));
    read_coordinates(json, "translation", result.trs.translation);
    read_coordinates(json, "rotation", result.trs.rotation);
    read_coordinates(json, "scale", result.trs.scale);
    if (const auto link = extension_of(json, "KHR_lights_punctual")) {
      repairs_.attempt([&] { result.light = lights_(link->at("light")); });
    }
    if (const auto visibility = extension_of(json, "KHR_node_visibility")) {
      if (const auto visible = visibility->find("visible")) result.visible = visible->boolean();
    }
    if (const auto instancing = extension_of(json, "EXT_mesh_gpu_instancing")) {
      const Json attributes = instancing->at("attributes");
      for (const std::string& name : attributes.keys()) {
        result.copies[name] = accessors_(attributes.at(name));
      }
    }
    return result;
  }

  // Nothing if it is left to an extension that is not read.
  std::optional<std::string> pointer(const Json& target) const {
    const std::string path = target.at("path").text();
    if (const auto extension = extension_of(target, "KHR_animation_pointer")) {
      return extension->at("pointer").text();
    }
    const std::optional<Index> moved = nodes_.find(target, "node");
    return moved ? std::optional(fmt::format("/nodes/{}/{}", *moved, path)) : std::nullopt;
  }

  std::vector<Channel> channels(const Json& animation) const {
    const std::vector<Json> samplers = animation.at("samplers").items();
    std::vector<Channel> result;
    for (const Json& json : animation.at("channels").items()) {
      const Json& sampler = samplers[index_into(json.at("sampler"), "samplers", samplers.size())];
      Channel channel{.times = accessors_(sampler.at("input")),
                      .values = accessors_(sampler.at("output"))};
      if (const auto interpolation = sampler.find("interpolation")) {
        channel.interpolation =
            static_cast<Interpolation>(interpolation->choice({"LINEAR", "STEP", "CUBICSPLINE"}));
      }
      if (std::optional<std::string> target = pointer(json.at("target"))) {
        channel.pointer = std::move(*target);
        result.push_back(std::move(channel));
      }
    }
    return result;
  }

  const Json& root_;
  Repairs& repairs_;
  Indexed buffers_{root_, "buffers"}, views_{root_, "bufferViews"}, accessors_{root_, "accessors"};
  Indexed meshes_{root_, "meshes"}, materials_{root_, "materials"}, nodes_{root_, "nodes"};
  Indexed skins_{root_, "skins"}, cameras_{root_, "cameras"}, lights_{std::nullopt, "lights"};
  std::optional<Index> variant_;
};

}  // namespace

Structure read_structure(const Json& root, const std::optional<std::string>& variant,
                         Repairs& repairs) {
  return StructureReader(root, repairs).read(variant);
}

bool is_appearance(std::string_view name) {
  return name == "NORMAL" || name == "TANGENT" || name == "TEXCOORD_0" || name == "TEXCOORD_1" ||
         name == "COLOR_0";
}

std::size_t byte_count(const Json& json) {
  const double count = json.number(0, limits::coordinate);
  if (count != std::floor(count)) json.fail("expected a whole number");
  return static_cast<std::size_t>(count);
}

}  // namespace rayster::gltf
