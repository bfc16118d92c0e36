#include "rayster/io/mesh/ply.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/classic_material.hpp"
#include "rayster/io/mesh/ply_rows.hpp"
#include "rayster/io/mesh/polygons.hpp"
#include "rayster/io/mesh/smooth.hpp"

namespace rayster {

namespace {

using Column = std::optional<std::size_t>;

// Up to three properties that make a vector. It is there only if all of them are.
struct Columns {
  std::vector<std::size_t> indices;

  Columns(const ply::Element& element,
          std::initializer_list<std::initializer_list<std::string_view>> names) {
    for (const auto& choices : names) {
      const Column column = element.find(choices);
      if (column && !element.properties[*column].length_type) indices.push_back(*column);
    }
    if (indices.size() < names.size()) indices.clear();
  }
  explicit operator bool() const { return !indices.empty(); }
};

Columns color_columns(const ply::Element& element) {
  return {element,
          {{"red", "diffuse_red", "r"},
           {"green", "diffuse_green", "g"},
           {"blue", "diffuse_blue", "b"}}};
}

Column corner_column(const ply::Element& element) {
  if (element.count == 0 || (element.name != "face" && element.name != "tristrips")) return {};
  return element.find({"vertex_indices", "vertex_index"});
}

// Gives meaning to the rows of a file.
class PlyMesh {
 public:
  Polygons polygons;
  bool has_points_or_lines = false;

  PlyMesh(ply::Reader& reader, std::string file) : reader_(reader), file_(std::move(file)) {}

  void read(const std::vector<ply::Element>& elements) {
    std::vector<std::pair<const ply::Element*, ply::Reader>> early_faces;
    for (const ply::Element& element : elements) {
      if (element.name == "vertex" && polygons.positions.empty()) {
        read_vertices(element);
      } else if (corner_column(element) && !polygons.positions.empty()) {
        read_faces(element);
      } else if (!element.properties.empty()) {
        if (corner_column(element) && early_faces.empty())
          early_faces.emplace_back(&element, reader_);
        has_points_or_lines |= element.name == "edge" && element.count > 0;
        for (std::size_t i = 0; i < element.count; ++i) reader_.read(element, i, row_);
      }
    }
    for (auto& [element, bookmark] : early_faces) {
      std::swap(reader_, bookmark);
      read_faces(*element);
      std::swap(reader_, bookmark);
    }
    if (!triangle_colors_.empty()) split_by_color();
    decode_colors(polygons);
  }

 private:
  double finite(double value) const {
    if (std::abs(value) <= limits::coordinate) return value;
    reader_.fail(fmt::format("a value is not a number, or is beyond {:g}", limits::coordinate));
  }

  glm::dvec3 vector_in(const Columns& columns) const {
    glm::dvec3 values(0);
    int axis = 0;
    for (const std::size_t column : columns.indices) values[axis++] = finite(row_[column][0]);
    return values;
  }

  // Still in sRGB, and floats still in the file's range.
  glm::vec4 color_in(const ply::Element& element, const Columns& columns) const {
    const ply::Type type = element.properties[columns.indices[0]].type;
    if (type >= ply::Type::float32) return {vector_in(columns), 1};
    return {glm::min(vector_in(columns) / (type == ply::Type::uint16 ? 65'535.0 : 255.0), 1.0), 1};
  }

  std::uint32_t index_below(double value, std::size_t count, const char* what) const {
    if (value >= 0 && value < static_cast<double>(count) && value == std::floor(value)) {
      return static_cast<std::uint32_t>(value);
    }
    reader_.fail(
        fmt::format("it uses {} {}, and there are {}, counted from 0", what, value, count));
  }

  void read_vertices(const ply::Element& element) {
    const Columns position(element, {{"x"}, {"y"}, {"z"}});
    const Columns normal(element, {{"nx", "normal_x"}, {"ny", "normal_y"}, {"nz", "normal_z"}});
    const Columns uv(element,
                     {{"s", "u", "texture_u", "texture_s"}, {"t", "v", "texture_v", "texture_t"}});
    const Columns color = color_columns(element);
    if (!position) throw input_error("{}: the header gives the vertices no x, y and z", file_);
    if (element.count > 3 * limits::triangles) {
      throw input_error("{}: {}", file_, too_many_triangles());
    }
    for (std::size_t i = 0; i < element.count; ++i) {
      reader_.read(element, i, row_);
      polygons.positions.push_back(vector_in(position));
      if (normal) polygons.normals.emplace_back(vector_in(normal));
      if (uv) polygons.uvs.emplace_back(vector_in(uv));
      if (color) polygons.colors.push_back(color_in(element, color));
    }
    vertex_count_ = element.count;
    has_vertex_uvs_ = static_cast<bool>(uv);
  }

  Polygons::Corner corner_at(double value) const {
    const std::uint32_t vertex = index_below(value, vertex_count_, "vertex");
    const bool has_normal = !polygons.normals.empty() && polygons.normals[vertex] != glm::vec3(0);
    return {vertex, has_vertex_uvs_ ? vertex : Polygons::none,
            has_normal ? vertex : Polygons::none};
  }

  void read_faces(const ply::Element& element) {
    if (element.count > limits::triangles) throw input_error("{}: {}", file_, too_many_triangles());
    const std::size_t indices = corner_column(element).value_or(0);
    const Column uvs = element.find({"texcoord"});
    const Columns texture(element, {{"texnumber"}});
    const Columns color = color_columns(element);
    const bool use_color = color && polygons.colors.empty();
    const bool strips = element.name == "tristrips";

    for (std::size_t i = 0; i < element.count; ++i) {
      reader_.read(element, i, row_);
      if (strips) {
        add_strips(row_[indices]);
        continue;
      }
      corners_.clear();
      for (const double value : row_[indices]) corners_.push_back(corner_at(value));
      if (uvs) set_face_uvs(row_[*uvs]);
      const std::size_t textures = reader_.header().texture_files.size();
      const double number = texture && textures > 1 ? std::max(vector_in(texture).x, 0.0) : 0;
      if (use_color) triangle_colors_.resize(polygons.triangles.size(), glm::vec4(1));
      add_face(number > 0 ? index_below(number, textures, "texture") : 0);
      if (use_color) triangle_colors_.resize(polygons.triangles.size(), color_in(element, color));
    }
  }

  void set_face_uvs(const std::vector<double>& values) {
    if (values.empty()) return;
    if (values.size() != 2 * corners_.size()) reader_.fail("texcoord needs two values a corner");
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      corners_[i].uv = static_cast<std::uint32_t>(polygons.uvs.size());
      polygons.uvs.emplace_back(finite(values[2 * i]), finite(values[2 * i + 1]));
    }
  }

  // Colours belong to positions, so each triangle gets its own, once smoothing has used the shared.
  void split_by_color() {
    add_smooth_normals(polygons);
    triangle_colors_.resize(polygons.triangles.size(), glm::vec4(1));
    const std::vector<glm::dvec3> shared = std::exchange(polygons.positions, {});
    for (std::size_t i = 0; i < polygons.triangles.size(); ++i) {
      for (Polygons::Corner& corner : polygons.triangles[i].corners) {
        polygons.positions.push_back(shared[corner.position]);
        polygons.colors.push_back(triangle_colors_[i]);
        corner.position = static_cast<std::uint32_t>(polygons.positions.size() - 1);
      }
    }
  }

  // -1 starts a new strip.
  void add_strips(const std::vector<double>& indices) {
    std::size_t length = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      length = indices[i] == -1 ? 0 : length + 1;
      if (length < 3) continue;
      corners_ = {corner_at(indices[i - 2]), corner_at(indices[i - 1]), corner_at(indices[i])};
      if (length % 2 == 0) std::swap(corners_[0], corners_[1]);
      add_face(0);
    }
  }

  void add_face(std::uint32_t material) {
    if (corners_.size() < 3) {
      has_points_or_lines = true;
    } else if (const auto cause = polygons.add_face(corners_, {.material = material})) {
      reader_.fail(*cause);
    }
  }

  ply::Reader& reader_;
  std::string file_;
  ply::Row row_;
  std::vector<Polygons::Corner> corners_;
  std::vector<glm::vec4> triangle_colors_;
  std::size_t vertex_count_ = 0;
  bool has_vertex_uvs_ = false;
};

std::vector<MaterialSource> ply_materials(const Path& path, const ply::Header& header,
                                          const Polygons& polygons) {
  std::vector<MaterialSource> materials;
  for (const std::string& name : header.texture_files) {
    materials.push_back({{.name = name}, path});
    if (!polygons.uvs.empty()) materials.back().material.maps[ClassicMap::diffuse].file = name;
    if (!polygons.colors.empty()) materials.back().material.factors.diffuse = glm::dvec3(1);
  }
  if (materials.empty()) materials.push_back({plain_material(!polygons.colors.empty()), path});
  return materials;
}

// The file's bytes are let go on return, before the mesh is made.
std::pair<Polygons, ply::Header> parse_ply(const Path& path, ImportContext& context) {
  const std::string file = path.string();
  const std::string bytes = ply::decode(context.read(path), file);
  ply::Reader reader(bytes, file);
  ply::Header header = reader.header();
  PlyMesh mesh(reader, file);
  const auto has_corners = [](const ply::Element& e) { return corner_column(e).has_value(); };
  if (std::ranges::any_of(header.elements, has_corners)) mesh.read(header.elements);
  if (mesh.polygons.triangles.empty()) {
    for (const ply::Element& element : header.elements) {
      if (element.name == "face" && element.count > 0 && !has_corners(element)) {
        throw input_error("{}: the header gives the faces no vertex_indices", file);
      }
    }
    throw input_error("{}: it holds no faces, and point clouds are not drawn", file);
  }
  if (mesh.has_points_or_lines) context.warn(file + ": points and lines are not drawn");
  if (reader.has_more())
    context.warn(file + ": what follows the rows that the header counts is not read");
  return {std::move(mesh.polygons), std::move(header)};
}

}  // namespace

SceneData read_ply(const Path& path, ImportContext& context) {
  auto [polygons, header] = parse_ply(path, context);
  polygons.parts = {path.stem().string()};
  const std::vector<MaterialSource> materials = ply_materials(path, header, polygons);
  SceneData scene = scene_of(std::move(polygons));
  set_materials(scene, materials, {}, context);
  return scene;
}

}  // namespace rayster
