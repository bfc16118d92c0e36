#include "rayster/io/mesh/off.hpp"

#include <bit>
#include <cmath>

#include "rayster/base/limits.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// [ST][C][N][4][n]OFF
struct OffLayout {
  bool uvs = false, colors = false, normals = false, homogeneous = false, dimension = false;

  OffLayout() = default;
  OffLayout(std::string_view flags, const Lines& line) {
    if (flags.find_first_not_of("STCN4n") != flags.npos) line.expected("\"OFF\"", flags);
    const auto has = [&](char flag) { return flags.find(flag) != flags.npos; };
    uvs = has('S');
    colors = has('C');
    normals = has('N');
    homogeneous = has('4');
    dimension = has('n');
  }

  Polygons::Corner corner(std::size_t index, const Polygons& polygons) const {
    const auto vertex = static_cast<std::uint32_t>(index);
    const bool has_normal = normals && polygons.normals[vertex] != glm::vec3(0);
    return {vertex, uvs ? vertex : Polygons::none, has_normal ? vertex : Polygons::none};
  }
};

// After the first line come big-endian words of 32 bits, in the text's order. A vertex's colour has
// four floats, and a face says how many its own has.
class BinaryOffReader {
 public:
  Polygons polygons;
  Repairs repairs;

  BinaryOffReader(std::string_view bytes, const std::string& file)
      : left_(bytes.substr(std::min(bytes.find('\n'), bytes.size() - 1) + 1)), file_(file) {
    Lines line(bytes.substr(0, bytes.find("OFF") + 3), file);
    line.next();
    layout_ = OffLayout(bytes.substr(0, bytes.find("OFF")), line);
  }

  // Returns whether more follows than the header counts.
  bool read() {
    if (layout_.dimension && word() != 3) fail("expected 3 dimensions");
    const std::size_t vertices = word(), faces = word();
    word();  // edges
    if (vertices > 3 * limits::triangles || faces > limits::triangles) fail(too_many_triangles());
    for (spot_ = {"vertex", 1}; spot_.number <= vertices; ++spot_.number) read_vertex();
    for (spot_ = {"face", 1}; spot_.number <= faces; ++spot_.number) read_face();
    repairs.mend(polygons);
    settle_colors(polygons, std::move(triangle_colors_), repairs);
    return left_.size() >= 4;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    if (spot_.unit == nullptr) throw input_error("{}: {}", file_, cause);
    throw input_error("{}: {} {}: {}", file_, spot_.unit, spot_.number, cause);
  }

  std::uint32_t word() {
    if (left_.size() < 4) fail("the file ends early");
    std::uint32_t value = 0;
    for (const char byte : left_.substr(0, 4)) value = value << 8 | static_cast<std::uint8_t>(byte);
    left_.remove_prefix(4);
    return value;
  }

  // The first three of `count` floats.
  glm::dvec3 floats(std::uint32_t count) {
    glm::dvec3 values(0);
    for (std::uint32_t i = 0; i < count; ++i) {
      const auto value = std::bit_cast<float>(word());
      if (i < 3) values[static_cast<int>(i)] = value;
    }
    return values;
  }

  void read_vertex() {
    glm::dvec3 position = floats(3);
    if (layout_.homogeneous) position /= floats(1).x;
    polygons.positions.push_back(repairs.position(position, spot_));
    if (layout_.normals) polygons.normals.push_back(repairs.normal(floats(3), spot_));
    if (layout_.colors) polygons.colors.push_back(repairs.color(floats(4), spot_));
    if (layout_.uvs) polygons.uvs.push_back(repairs.uv(floats(2), spot_));
  }

  void read_face() {
    corners_.clear();
    for (std::uint32_t left = word(); left > 0; --left) {
      const std::uint32_t index = word();
      if (index >= polygons.positions.size()) {
        fail(fmt::format("it uses vertex {}, and there are {}, counted from 0",
                         static_cast<std::int32_t>(index), polygons.positions.size()));
      }
      if (std::isnan(polygons.positions[index].x)) {
        spot_ = {"vertex", index + std::size_t{1}};
        fail(not_a_coordinate());
      }
      corners_.push_back(layout_.corner(index, polygons));
    }
    const std::uint32_t channels = word();
    const glm::dvec3 color = floats(channels);
    if (corners_.size() < 3) {
      repairs.note(Damage::points_or_lines);
      return;
    }
    const std::size_t before = polygons.triangles.size();
    if (const auto cause = polygons.add_face(corners_, {})) fail(*cause);
    if (channels < 3) return;
    triangle_colors_.resize(before, no_color);
    triangle_colors_.resize(polygons.triangles.size(), repairs.color(color, spot_));
  }

  std::string_view left_;
  std::string file_;
  OffLayout layout_;
  Spot spot_;
  std::vector<Polygons::Corner> corners_;
  std::vector<glm::vec4> triangle_colors_;
};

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

  // The keyword, which may be missing, and which ModelNet joins to the first count.
  std::pair<std::size_t, std::size_t> read_header() {
    std::string_view word = next_word();
    if (const std::size_t mark = lower_case(word).find("off"); mark != std::string::npos) {
      layout_ = OffLayout(word.substr(0, mark), line_);
      word = mark + 3 < word.size() ? word.substr(mark + 3) : next_word();
    } else if (!parse_integer(word)) {
      line_.expected("\"OFF\"", word);
    }
    if (layout_.dimension) {
      if (word != "3") line_.expected("3 dimensions", word);
      word = next_word();
    }
    const std::size_t vertices = count_in(word, "the number of vertices");
    const std::size_t faces = count_in(next_word(), "the number of faces");
    // The number of edges means nothing. It may be missing, or on a line of its own.
    if (Lines ahead = line_;
        !ahead.more() && ahead.next() && !ahead.word().empty() && !ahead.more()) {
      line_ = ahead;
    }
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
    if (layout_.homogeneous) position /= line_.any_number();
    polygons.positions.push_back(repairs.position(position, spot));
    if (layout_.normals) polygons.normals.push_back(repairs.normal(line_.vec3_or_nan(), spot));
    if (!layout_.colors && !layout_.uvs) return;
    read_extras();
    if (layout_.uvs) {
      const std::size_t count = extras_.size();
      polygons.uvs.push_back(repairs.uv(
          count < 2 ? glm::dvec2(std::nan("")) : glm::dvec2(extras_[count - 2], extras_.back()),
          spot));
    }
    if (layout_.colors && extras_.size() >= (layout_.uvs ? 5 : 3)) {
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
    return layout_.corner(index, polygons);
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
  OffLayout layout_;
  std::vector<double> extras_;
  std::vector<Polygons::Corner> corners_;
  std::vector<glm::vec4> triangle_colors_;
};

template <typename Reader>
Polygons off_polygons(Reader reader, const std::string& file, const Warn& warn) {
  const bool has_more = reader.read();
  if (reader.polygons.triangles.empty()) {
    throw input_error("{}: it holds no faces, and point clouds are not drawn", file);
  }
  reader.repairs.report(file, warn);
  if (has_more) warn(file + ": what follows the rows that the header counts is not read");
  return std::move(reader.polygons);
}

// The bytes are let go on return, before the mesh is made.
Polygons parse_off(const Path& path, ImportContext& context) {
  const std::string file = path.string();
  std::string bytes = context.read(path);
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  if (std::string_view(bytes).substr(0, 16).find("OFF BINARY") != std::string_view::npos) {
    return off_polygons(BinaryOffReader(bytes, file), file, context.warn);
  }
  const std::string text = decode_text(std::move(bytes), file);
  return off_polygons(OffReader(text, file), file, context.warn);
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
