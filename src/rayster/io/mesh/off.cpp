#include "rayster/io/mesh/off.hpp"

#include <cmath>

#include "rayster/base/limits.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

class OffReader {
 public:
  Polygons polygons;
  Repairs repairs;

  OffReader(std::string_view text, const std::string& file) : line_(text, file) {}

  // Returns whether more follows than the header counts.
  bool read() {
    const auto [vertices, faces] = read_header();
    const Lines first_vertex = line_;
    for (std::size_t i = 0; i < vertices; ++i) {
      next_row("vertex", i, vertices);
      read_vertex();
    }
    if (!polygons.colors.empty()) polygons.colors.resize(vertices, no_color);
    for (std::size_t i = 0; i < faces; ++i) {
      next_row("face", i, faces);
      read_face(first_vertex);
    }
    repairs.mend(polygons);
    settle_colors(polygons, std::move(triangle_colors_), repairs);
    return line_.next();
  }

 private:
  std::string_view next_word() { return line_.more() || line_.next() ? line_.word() : ""; }

  std::size_t count_in(std::string_view word, const char* what) const {
    const std::int64_t count = parse_integer(word).value_or(-1);
    if (count < 0) line_.expected(what, word);
    return count;
  }

  // [ST][C][N][4][n]OFF, which may be missing, and which ModelNet joins to the first count.
  std::pair<std::size_t, std::size_t> read_header() {
    std::string_view word = next_word();
    bool has_dimension = false;
    if (const std::size_t mark = lower_case(word).find("off"); mark != std::string::npos) {
      const std::string_view flags = word.substr(0, mark);
      if (flags.find_first_not_of("STCN4n") != flags.npos) line_.expected("\"OFF\"", word);
      const auto has = [&](char flag) { return flags.find(flag) != flags.npos; };
      has_uvs_ = has('S');
      has_colors_ = has('C');
      has_normals_ = has('N');
      homogeneous_ = has('4');
      has_dimension = has('n');
      word = mark + 3 < word.size() ? word.substr(mark + 3) : next_word();
    } else if (!parse_integer(word)) {
      line_.expected("\"OFF\"", word);
    }
    if (has_dimension) {
      if (word != "3") line_.expected("3 dimensions", word);
      word = next_word();
    }
    const std::size_t vertices = count_in(word, "the number of vertices");
    const std::size_t faces = count_in(next_word(), "the number of faces");
    if (vertices > 3 * limits::triangles || faces > limits::triangles) {
      line_.fail(too_many_triangles());
    }
    return {vertices, faces};
  }

  void next_row(const char* kind, std::size_t index, std::size_t count) {
    if (!line_.next()) {
      line_.fail(fmt::format("the file ends early, before {} {} of {}", kind, index + 1, count));
    }
  }

  // The rest of the line, or as much of it as any row has a use for.
  void read_extras() {
    extras_.clear();
    while (line_.more() && extras_.size() < 6) extras_.push_back(line_.number_or_nan());
  }

  glm::vec4 color_in_extras() {
    return repairs.color({extras_[0], extras_[1], extras_[2]}, {"line", line_.line_number()});
  }

  // x y z [w] [nx ny nz] [r g b [a]] [s t]
  void read_vertex() {
    const Spot spot{"line", line_.line_number()};
    glm::dvec3 position{line_.any_number(), line_.any_number(), line_.any_number()};
    if (homogeneous_) position /= line_.any_number();
    polygons.positions.push_back(repairs.position(position, spot));
    if (has_normals_) polygons.normals.push_back(repairs.normal(line_.vec3_or_nan(), spot));
    if (!has_colors_ && !has_uvs_) return;
    read_extras();
    if (has_uvs_) {
      const std::size_t count = extras_.size();
      polygons.uvs.push_back(repairs.uv(
          count < 2 ? glm::dvec2(std::nan("")) : glm::dvec2(extras_[count - 2], extras_.back()),
          spot));
    }
    if (has_colors_ && extras_.size() >= (has_uvs_ ? 5 : 3)) {
      polygons.colors.resize(polygons.positions.size(), no_color);
      polygons.colors.back() = color_in_extras();
    }
  }

  Polygons::Corner read_corner(const Lines& first_vertex) {
    const std::size_t index = count_in(line_.word(), "a vertex's index");
    if (index >= polygons.positions.size()) {
      line_.fail(fmt::format("a face uses vertex {}, and there are {}, counted from 0", index,
                             polygons.positions.size()));
    }
    if (std::isnan(polygons.positions[index].x)) {
      Lines row = first_vertex;
      for (std::size_t i = 0; i <= index; ++i) row.next();
      row.fail(not_a_coordinate());
    }
    const auto vertex = static_cast<std::uint32_t>(index);
    const bool has_normal = has_normals_ && polygons.normals[vertex] != glm::vec3(0);
    return {vertex, has_uvs_ ? vertex : Polygons::none, has_normal ? vertex : Polygons::none};
  }

  // n, as many indices, and [r g b [a]]. One number there picks from a palette that no file holds.
  void read_face(const Lines& first_vertex) {
    const std::size_t count = count_in(line_.word(), "the number of a face's corners");
    for (corners_.clear(); corners_.size() < count;) corners_.push_back(read_corner(first_vertex));
    if (count < 3) {
      repairs.note(Damage::points_or_lines);
      return;
    }
    const std::size_t before = polygons.triangles.size();
    if (const auto cause = polygons.add_face(corners_, {})) line_.fail(*cause);
    read_extras();
    if (extras_.size() < 3) return;
    triangle_colors_.resize(before, no_color);
    triangle_colors_.resize(polygons.triangles.size(), color_in_extras());
  }

  Lines line_;
  bool has_uvs_ = false, has_colors_ = false, has_normals_ = false, homogeneous_ = false;
  std::vector<double> extras_;
  std::vector<Polygons::Corner> corners_;
  std::vector<glm::vec4> triangle_colors_;
};

// The text is let go on return, before the mesh is made.
Polygons parse_off(const Path& path, ImportContext& context) {
  const std::string file = path.string();
  std::string bytes = context.read(path);
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  if (std::string_view(bytes).substr(0, 16).find("OFF BINARY") != std::string_view::npos) {
    throw input_error("{}: binary OFF is not read; save it as text", file);
  }
  const std::string text = decode_text(std::move(bytes), file);
  OffReader reader(text, file);
  const bool has_more = reader.read();
  if (reader.polygons.triangles.empty()) {
    throw input_error("{}: it holds no faces, and point clouds are not drawn", file);
  }
  reader.repairs.report(file, context.warn);
  if (has_more) context.warn(file + ": what follows the rows that the header counts is not read");
  return std::move(reader.polygons);
}

}  // namespace

SceneData read_off(const Path& path, ImportContext& context) {
  Polygons polygons = parse_off(path, context);
  polygons.parts = {without_gz(path).stem().string()};
  const ClassicMaterial material = plain_material(!polygons.colors.empty());
  SceneData scene = scene_of(std::move(polygons));
  set_materials(scene, {{material, path}}, {}, context);
  return scene;
}

}  // namespace rayster
