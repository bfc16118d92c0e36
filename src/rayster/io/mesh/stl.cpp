#include "rayster/io/mesh/stl.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "rayster/base/limits.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

static_assert(std::endian::native == std::endian::little);

// A binary file is 80 bytes of anything, a count, and for each facet a normal, three corners and
// two spare bytes.
constexpr std::size_t stl_header_size = 84;
constexpr std::size_t stl_facet_size = 50;

std::size_t stated_facets(std::string_view bytes) {
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes[stl_header_size - sizeof count], sizeof count);
  return count;
}

// Binary headers often start with "solid" too, so the size decides. If that is wrong, as in a file
// that was cut short, zero bytes do, unless they are those of text in UTF-16.
bool is_binary_stl(std::string_view bytes) {
  if (bytes.size() < stl_header_size) return false;
  if (stl_header_size + stl_facet_size * stated_facets(bytes) == bytes.size()) return true;
  const std::string_view start = bytes.substr(0, 1024);
  if (start.find('\0') == std::string_view::npos) return false;
  return start.find(std::string_view("f\0a\0c\0e\0t", 9)) == std::string_view::npos &&
         start.find(std::string_view("F\0A\0C\0E\0T", 9)) == std::string_view::npos;
}

// `corners` are three to a facet.
template <typename Point>
void add_solid(SceneData& scene, std::string name, const std::vector<Point>& corners) {
  if (corners.empty()) return;
  Box box;
  for (const Point& corner : corners) box.grow(corner);
  const glm::dvec3 origin = origin_for(box);
  Mesh mesh{.name = std::move(name)};
  mesh.positions.reserve(corners.size());
  for (const Point& corner : corners) mesh.positions.emplace_back(glm::dvec3(corner) - origin);
  mesh.triangles.reserve(corners.size() / 3);
  for (std::uint32_t i = 0; i < corners.size(); i += 3)
    mesh.triangles.emplace_back(i, i + 1, i + 2);
  mesh.materials.resize(mesh.triangles.size());
  add_object(scene, std::move(mesh), origin);
}

std::vector<glm::vec3> binary_stl_corners(std::string_view bytes, const std::string& file,
                                          const Warn& warn) {
  const std::size_t count = stated_facets(bytes);
  const std::size_t room = (bytes.size() - stl_header_size) / stl_facet_size;
  if (count > room || (count == 0 && room > 0)) {
    throw input_error("{}: the header counts {} triangles, and the file has room for {}", file,
                      count, room);
  }
  if (count > limits::triangles) throw input_error("{}: {}", file, too_many_triangles());
  if (count < room) {
    warn(fmt::format("{}: the header counts {} triangles; what follows them is not read", file,
                     count));
  }
  std::vector<glm::vec3> corners(3 * count);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::size_t facet = stl_header_size + i / 3 * stl_facet_size;
    std::memcpy(&corners[i], &bytes[facet + (1 + i % 3) * sizeof(glm::vec3)], sizeof(glm::vec3));
    if (!within_reach(corners[i])) {
      throw input_error("{}: triangle {}: a coordinate is not a number, or is beyond {:g}", file,
                        i / 3 + 1, limits::coordinate);
    }
  }
  return corners;
}

// The colours in the facets' spare bytes, one for each corner, or none. They have 5 bits a channel.
// Magics writes COLOR= and the part's own colour in the header, puts red lowest, and sets the top
// bit of a facet that has no colour. VisCAM puts blue lowest, and sets that bit of one that has.
std::vector<glm::vec4> binary_stl_colors(std::string_view bytes) {
  std::vector<std::uint16_t> words(stated_facets(bytes));
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::memcpy(&words[i], &bytes[stl_header_size + (i + 1) * stl_facet_size - 2], 2);
  }
  const std::string_view header = bytes.substr(0, stl_header_size - 4);
  const std::size_t mark = header.find("COLOR=");
  const bool magics = mark != std::string_view::npos && mark + 9 <= header.size();
  const bool unused = std::ranges::all_of(words, [](std::uint16_t word) { return word == 0; });
  // MeshLab writes Magics' order with VisCAM's bit.
  const bool bit_means_color = !magics || header.starts_with("COLOR=\x7f\x7f\x7f MATERIAL=");
  const auto has_color = [&](std::uint16_t word) {
    return !unused && (word >= 0x8000) == bit_means_color;
  };
  if (!magics && std::ranges::none_of(words, has_color)) return {};

  glm::vec4 plain(default_material().base_color, 1);
  if (magics) {
    const auto channel = [&](int i) { return static_cast<unsigned char>(header[mark + 6 + i]); };
    plain = vertex_color(glm::dvec3(channel(0), channel(1), channel(2)) / 255.0);
  }
  std::vector<glm::vec4> colors;
  colors.reserve(3 * words.size());
  for (const std::uint16_t word : words) {
    glm::dvec3 own(word & 31, word >> 5 & 31, word >> 10 & 31);
    if (!magics) std::swap(own.r, own.b);
    colors.insert(colors.end(), 3, has_color(word) ? vertex_color(own / 31.0) : plain);
  }
  return colors;
}

// Line ends mean nothing in a solid, but for the one after its name.
class StlText {
 public:
  Repairs repairs;

  StlText(std::string_view text, const std::string& file, std::string unnamed)
      : line_(text, file), unnamed_(std::move(unnamed)) {}

  void read(SceneData& scene) {
    for (std::string key = keyword(); !key.empty(); key = keyword()) {
      if (key != "solid") line_.expected("\"solid\"", key);
      const std::string_view name = line_.rest();
      add_solid(scene, name.empty() ? unnamed_ : std::string(name), read_solid());
    }
  }

 private:
  std::string keyword() { return line_.more() || line_.next() ? lower_case(line_.word()) : ""; }

  void require(std::string_view wanted) {
    if (const std::string key = keyword(); key != wanted) line_.expected(excerpt(wanted), key);
  }

  std::vector<glm::dvec3> read_solid() {
    std::vector<glm::dvec3> corners;
    for (std::string key = keyword(); key != "endsolid" && key != "end"; key = keyword()) {
      if (key == "color") {
        line_.rest();
        continue;
      }
      if (key.empty() && !corners.empty()) {
        repairs.note(Damage::no_end);
        break;
      }
      if (key != "facet") line_.expected(R"("facet" or "endsolid")", key);
      if (++facets_ > limits::triangles) line_.fail(too_many_triangles());
      // "normal" and its numbers, which are NaN for a facet of no area.
      for (int words = 0; (key = keyword()) != "outer"; ++words) {
        if (words == 4) line_.expected("\"outer loop\"", key);
      }
      require("loop");
      const std::size_t first = corners.size();
      while (corners.size() < first + 3 && (key = keyword()) == "vertex") {
        corners.push_back(line_.vec3());
      }
      if (corners.size() == first + 3) {
        require("endloop");
      } else {
        if (key != "endloop") line_.expected("\"vertex\"", key);
        repairs.note(Damage::points_or_lines, {"line", line_.line_number()});
        corners.resize(first);
      }
      require("endfacet");
    }
    line_.rest();
    return corners;
  }

  Lines line_;
  std::string unnamed_;
  std::size_t facets_ = 0;
};

}  // namespace

SceneData read_stl(const Path& path, ImportContext& context) {
  const std::string file = path.string(), stem = without_gz(path).stem().string();
  std::string bytes = context.read(path);
  if (bytes.empty()) throw input_error("{}: the file is empty", file);
  SceneData scene{.materials = {default_material()}};
  if (is_binary_stl(bytes)) {
    const std::vector<glm::vec3> corners = binary_stl_corners(bytes, file, context.warn);
    std::vector<glm::vec4> colors = binary_stl_colors(bytes);
    std::string().swap(bytes);
    add_solid(scene, stem, corners);
    if (!colors.empty()) {
      scene.meshes[0].colors = std::move(colors);
      scene.materials[0].base_color = glm::vec3(1);
    }
  } else {
    const std::string text = decode_text(std::move(bytes), file);
    StlText solids(text, file, stem);
    solids.read(scene);
    if (!scene.meshes.empty()) solids.repairs.report(file, context.warn);
  }
  if (scene.meshes.empty()) throw input_error("{}: it holds no faces", file);
  return scene;
}

}  // namespace rayster
