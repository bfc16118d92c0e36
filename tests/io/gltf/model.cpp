#include "io/gltf/model.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "rayster/image/png.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

namespace {

using Tree = nlohmann::json;

Tree::json_pointer pointer_to(std::string place) {
  if (place.starts_with("/P")) place.replace(0, 2, "/meshes/0/primitives/0");
  if (place.starts_with("/M")) place.replace(0, 2, "/materials/0");
  return Tree::json_pointer(place);
}

int append(Tree& list, Tree item) {
  list.push_back(std::move(item));
  return static_cast<int>(list.size()) - 1;
}

std::string word(std::size_t number) {
  return bytes_of(std::vector{static_cast<std::uint32_t>(number)});
}

}  // namespace

Loaded load(const Path& file, std::optional<double> time) {
  Loaded loaded;
  ImportContext context{.warn = [&](const std::string& text) { loaded.warnings += text + "\n"; },
                        .time = time};
  loaded.scene = load_scene(file, context);
  return loaded;
}

std::string refusal_of(const Path& file) {
  try {
    load(file, 0.5);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<Path> gltf_files_below(const Path& folder) {
  std::vector<Path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (ending_of(entry) == ".gltf" || ending_of(entry) == ".glb") files.push_back(entry);
  }
  std::ranges::sort(files);
  return files;
}

Model::Model()
    : json_(std::make_unique<Tree>(Tree::parse(R"({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 2},
                                    "indices": 1, "material": 0}]}],
        "materials": [{}], "buffers": [{"byteLength": 0}]})"))) {
  add_accessor(3, {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0});
  add_accessor<std::uint16_t>(1, {0, 1, 2, 0, 2, 3});
  add_accessor(2, {0, 1, 1, 1, 1, 0, 0, 0});
}

Model::~Model() = default;

Model& Model::set(const std::string& place, const std::string& json) {
  (*json_)[pointer_to(place)] = Tree::parse(json);
  return *this;
}

Model& Model::erase(const std::string& place) {
  const Tree::json_pointer pointer = pointer_to(place);
  json_->at(pointer.parent_pointer()).erase(pointer.back());
  return *this;
}

int Model::add_view(const std::string& bytes) {
  const std::size_t offset = buffer_.size();
  buffer_ += bytes + std::string(-bytes.size() % 4, '\0');
  (*json_)["buffers"][0]["byteLength"] = buffer_.size();
  return append((*json_)["bufferViews"],
                {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", bytes.size()}});
}

int Model::add_texture(const Image<Rgba8>& image, const std::string& sampler) {
  const int view = add_view(encode_png(image, true));
  const int source = append((*json_)["images"], {{"bufferView", view}, {"mimeType", "image/png"}});
  const int how = append((*json_)["samplers"], Tree::parse(sampler));
  return append((*json_)["textures"], {{"source", source}, {"sampler", how}});
}

int Model::add_accessor(int view, int component_type, int width, std::size_t count,
                        bool normalized) {
  const std::string type = width == 1    ? "SCALAR"
                           : width == 16 ? "MAT4"
                                         : fmt::format("VEC{}", width);
  return append((*json_)["accessors"], {{"bufferView", view},
                                        {"componentType", component_type},
                                        {"type", type},
                                        {"count", count},
                                        {"normalized", normalized}});
}

std::string Model::text(const std::string& uri) const {
  Tree json = *json_;
  json["buffers"][0]["uri"] = uri;
  return json.dump();
}

std::string Model::glb() const {
  std::string json = json_->dump();
  json.append(-json.size() % 4, ' ');
  const std::string chunks =
      word(json.size()) + "JSON" + json + word(buffer_.size()) + std::string("BIN\0", 4) + buffer_;
  return "glTF" + word(2) + word(12 + chunks.size()) + chunks;
}

SceneData Model::scene(std::optional<double> time) const {
  Loaded loaded = load(Folder().write("model.glb", glb()), time);
  CHECK(loaded.warnings == "");
  return std::move(loaded.scene);
}

Loaded Model::loaded() const {
  return load(Folder().write("model.glb", glb()));
}

std::string Model::refusal() const {
  return refusal_of(Folder().write("model.glb", glb()));
}

std::vector<glm::dvec3> corners_of(const SceneData& scene, std::size_t instance) {
  const Instance& placed = scene.instances.at(instance);
  const Mesh& mesh = scene.meshes.at(placed.mesh);
  std::vector<glm::dvec3> corners;
  for (const glm::uvec3& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      corners.emplace_back(placed.world_from_object *
                           glm::dvec4(mesh.positions.at(triangle[i]), 1));
    }
  }
  return corners;
}

double difference(const std::vector<glm::dvec3>& a, const std::vector<glm::dvec3>& b) {
  if (a.size() != b.size()) return std::numeric_limits<double>::infinity();
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double apart = largest(glm::abs(a[i] - b[i]));
    if (std::isnan(apart) || apart > most) most = apart;
  }
  return most;
}

std::vector<glm::dvec3> square(const std::function<glm::dvec3(glm::dvec3)>& move) {
  return {move({-1, -1, 0}), move({1, -1, 0}), move({1, 1, 0}),
          move({-1, -1, 0}), move({1, 1, 0}),  move({-1, 1, 0})};
}

}  // namespace rayster::test
