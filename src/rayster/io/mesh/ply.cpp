#include "rayster/io/mesh/ply.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/mesh/ply_rows.hpp"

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
  Repairs repairs;

  PlyMesh(ply::Reader& reader, std::string file) : reader_(reader), file_(std::move(file)) {}

  void read(const std::vector<ply::Element>& elements) {
    std::vector<std::pair<const ply::Element*, ply::Reader>> early_faces;
    for (const ply::Element& element : elements) {
      if (element.name == "vertex" && polygons.positions.empty()) {
        read_vertices(element);
      } else if (corner_column(element) && !polygons.positions.empty()) {
        read_faces(element);
        widen_bytes(element, triangle_colors_);
      } else if (!element.properties.empty()) {
        if (corner_column(element) && early_faces.empty())
          early_faces.emplace_back(&element, reader_);
        if (element.name == "edge" && element.count > 0) repairs.note(Damage::points_or_lines);
        for (std::size_t i = 0; i < element.count; ++i) reader_.read(element, i, row_);
      }
    }
    for (auto& [element, bookmark] : early_faces) {
      std::swap(reader_, bookmark);
      read_faces(*element);
      widen_bytes(*element, triangle_colors_);
      std::swap(reader_, bookmark);
    }
    repairs.mend(polygons);
    settle_colors(polygons, std::move(triangle_colors_), repairs);
  }

 private:
  glm::dvec3 vector_in(const Columns& columns) const {
    glm::dvec3 values(0);
    int axis = 0;
    for (const std::size_t column : columns.indices) values[axis++] = row_[column][0];
    return values;
  }

  // Still in sRGB, and floats still in the file's range.
  glm::vec4 color_in(const ply::Element& element, const Columns& columns) {
    const ply::Type type = element.properties[columns.indices[0]].type;
    const glm::vec4 color = repairs.color(vector_in(columns), reader_.spot());
    if (type >= ply::Type::float32 || std::isnan(color.r)) return color;
    return {glm::min(glm::dvec3(color) / (type == ply::Type::uint16 ? 65'535.0 : 255.0), 1.0), 1};
  }

  // Tools that come from LAS store bytes in 16 bits, which would all be black.
  static void widen_bytes(const ply::Element& element, std::span<glm::vec4> colors) {
    const Columns columns = color_columns(element);
    if (!columns || element.properties[columns.indices[0]].type != ply::Type::uint16) return;
    const auto is_wide = [](const glm::vec4& color) {
      return largest(glm::dvec3(color)) > 255.5 / 65'535;
    };
    if (std::ranges::any_of(colors, is_wide)) return;
    for (glm::vec4& color : colors) color *= glm::vec4(257, 257, 257, 1);
  }

  static bool is_index_below(double value, std::size_t count) {
    return value >= 0 && value < static_cast<double>(count) && value == std::floor(value);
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
    vertices_.emplace(&element, reader_);
    for (std::size_t i = 0; i < element.count; ++i) {
      reader_.read(element, i, row_);
      const Spot spot = reader_.spot();
      polygons.positions.push_back(repairs.position(vector_in(position), spot));
      if (normal) polygons.normals.push_back(repairs.normal(vector_in(normal), spot));
      if (uv) polygons.uvs.push_back(repairs.uv(vector_in(uv), spot));
      if (color) polygons.colors.push_back(color_in(element, color));
    }
    widen_bytes(element, polygons.colors);
    has_damaged_vertex_ = repairs.has(Damage::unused_vertex);
    has_vertex_uvs_ = static_cast<bool>(uv);
  }

  // Goes back to that vertex, to name its own row.
  void refuse_vertex(std::size_t vertex) {
    if (!vertices_) return;
    auto& [element, bookmark] = *vertices_;
    for (std::size_t i = 0; i <= vertex; ++i) bookmark.read(*element, i, row_);
    bookmark.fail(not_a_coordinate());
  }

  Polygons::Corner corner_at(double value) {
    if (!is_index_below(value, polygons.positions.size())) {
      reader_.fail(fmt::format("it uses vertex {}, and there are {}, counted from 0", value,
                               polygons.positions.size()));
    }
    const auto vertex = static_cast<std::uint32_t>(value);
    if (has_damaged_vertex_ && std::isnan(polygons.positions[vertex].x)) refuse_vertex(vertex);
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
      if (color) triangle_colors_.resize(polygons.triangles.size(), no_color);
      add_face(texture ? vector_in(texture).x : 0);
      if (color) triangle_colors_.resize(polygons.triangles.size(), color_in(element, color));
    }
  }

  void set_face_uvs(const std::vector<double>& values) {
    if (values.size() != 2 * corners_.size()) {
      if (!values.empty()) repairs.note(Damage::uv, reader_.spot());
      return;
    }
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      corners_[i].uv = static_cast<std::uint32_t>(polygons.uvs.size());
      polygons.uvs.push_back(repairs.uv({values[2 * i], values[2 * i + 1]}, reader_.spot()));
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

  // Each texture has a material, and faces with no texture have the one after those. MeshLab gives
  // such faces the number -1.
  std::uint32_t material_of(double texture) {
    const std::size_t textures = reader_.header().texture_files.size();
    const auto untextured = static_cast<std::uint32_t>(textures);
    if (textures == 0 || texture < 0 || corners_[0].uv == Polygons::none) return untextured;
    if (textures == 1) return 0;
    if (is_index_below(texture, textures)) return static_cast<std::uint32_t>(texture);
    repairs.note(Damage::material, reader_.spot());
    return untextured;
  }

  void add_face(double texture) {
    if (corners_.size() < 3) {
      repairs.note(Damage::points_or_lines);
    } else if (const auto cause = polygons.add_face(corners_, {.material = material_of(texture)})) {
      reader_.fail(*cause);
    }
  }

  ply::Reader& reader_;
  std::string file_;
  ply::Row row_;
  std::vector<Polygons::Corner> corners_;
  std::vector<glm::vec4> triangle_colors_;
  std::optional<std::pair<const ply::Element*, ply::Reader>> vertices_;  // where they start
  bool has_vertex_uvs_ = false, has_damaged_vertex_ = false;
};

std::vector<MaterialSource> ply_materials(const Path& path, const ply::Header& header,
                                          const Polygons& polygons) {
  std::vector<MaterialSource> materials;
  for (const std::string& name : header.texture_files) {
    materials.push_back({{.name = name}, path});
    materials.back().material.maps[ClassicMap::diffuse].file = name;
    if (!polygons.colors.empty()) materials.back().material.factors.diffuse = glm::dvec3(1);
  }
  const auto is_untextured = [&](const Polygons::Triangle& triangle) {
    return triangle.style.material == header.texture_files.size();
  };
  if (std::ranges::any_of(polygons.triangles, is_untextured)) {
    materials.push_back({plain_material(!polygons.colors.empty()), path});
  }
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
  mesh.repairs.report(file, context.warn);
  if (reader.has_more())
    context.warn(file + ": what follows the rows that the header counts is not read");
  return {std::move(mesh.polygons), std::move(header)};
}

}  // namespace

SceneData read_ply(const Path& path, ImportContext& context) {
  auto [polygons, header] = parse_ply(path, context);
  polygons.parts = {without_gz(path).stem().string()};
  std::vector<MaterialSource> materials = ply_materials(path, header, polygons);
  SceneData scene = scene_of(std::move(polygons));
  set_materials(scene, std::move(materials), {}, context);
  return scene;
}

}  // namespace rayster
