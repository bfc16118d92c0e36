#include "io/mesh/mesh_samples.hpp"

#include <zlib.h>
#include <glm/geometric.hpp>

#include "rayster/image/png.hpp"

namespace rayster::test {

namespace {

std::string ply_rectangle_header(const std::string& format) {
  return "ply\nformat " + format + R"( 1.0
comment a rectangle
element vertex 4
property float x
property float y
property double z
property uchar red
property uchar green
property uchar blue
element face 1
property list uchar int vertex_indices
end_header
)";
}

std::string widened(const std::string& ascii, std::endian order) {
  std::string wide;
  for (const char c : ascii) wide += number_bytes(order, static_cast<std::uint16_t>(c));
  return wide;
}

}  // namespace

Imported::Imported(const Path& path) {
  ImportContext context{.warn = [this](const std::string& line) { warnings += line + "\n"; }};
  try {
    scene = load_model(path, context);
  } catch (const InputError& refusal) {
    error = refusal.what();
  }
}

Imported::Imported(const std::string& name, const std::string& bytes,
                   const std::map<std::string, std::string>& others)
    : Imported([&] {
        const Folder folder;
        for (const auto& [other, its_bytes] : others) folder.write(other, its_bytes);
        return Imported(folder.write(name, bytes));
      }()) {}

std::vector<glm::dvec3> Imported::corners() const {
  std::vector<glm::dvec3> points;
  for (const Instance& instance : scene.instances) {
    const Mesh& mesh = scene.meshes.at(instance.mesh);
    for (const glm::uvec3& triangle : mesh.triangles) {
      for (int i = 0; i < 3; ++i) {
        points.emplace_back(instance.world_from_object *
                            glm::dvec4(mesh.positions.at(triangle[i]), 1));
      }
    }
  }
  return points;
}

glm::dvec3 Imported::signed_area() const {
  const std::vector<glm::dvec3> p = corners();
  glm::dvec3 sum(0);
  for (std::size_t i = 0; i < p.size(); i += 3) sum += glm::cross(p[i + 1] - p[i], p[i + 2] - p[i]);
  return sum / 2.0;
}

double Imported::area() const {
  const std::vector<glm::dvec3> p = corners();
  double sum = 0;
  for (std::size_t i = 0; i < p.size(); i += 3) {
    sum += glm::length(glm::cross(p[i + 1] - p[i], p[i + 2] - p[i]));
  }
  return sum / 2;
}

const Material& Imported::material(std::size_t instance) const {
  return scene.materials.at(scene.meshes.at(scene.instances.at(instance).mesh).materials.at(0));
}

std::string Imported::unless_refused(const std::string& words) const {
  if (error.empty()) return "it loaded";
  return error.find(words) == std::string::npos ? error : "";
}

std::string Imported::unless_warned(const std::string& words) const {
  if (!error.empty()) return error;
  const bool once = std::ranges::count(warnings, '\n') == 1;
  return once && warnings.find(words) != std::string::npos ? "" : "it warned: " + warnings;
}

glm::vec3 Imported::color(std::size_t triangle) const {
  const Mesh& mesh = scene.meshes.at(scene.instances.at(0).mesh);
  glm::vec3 product = scene.materials.at(mesh.materials.at(triangle)).base_color;
  if (!mesh.colors.empty()) product *= glm::vec3(mesh.colors.at(mesh.triangles[triangle].x));
  return glm::round(product * 1e4F) / 1e4F;
}

std::string gzipped(const std::string& bytes) {
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string source = bytes, packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(source.data());
  stream.avail_in = source.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string zipped(const std::map<std::string, std::string>& files) {
  const auto shorts = [](auto... n) {
    return number_bytes(std::endian::little, std::uint16_t(n)...);
  };
  const auto longs = [](auto... n) {
    return number_bytes(std::endian::little, std::uint32_t(n)...);
  };
  std::string entries, directory;
  for (const auto& [name, bytes] : files) {
    // gzip holds the same stream and checksum, between 10 bytes and 4.
    const std::string gzip = gzipped(bytes), stream = gzip.substr(10, gzip.size() - 18);
    const std::string facts = shorts(20, 0, 8, 0, 33) + gzip.substr(gzip.size() - 8, 4) +
                              longs(stream.size(), bytes.size()) + shorts(name.size(), 0);
    directory.append("PK\1\2").append(shorts(20)).append(facts).append(shorts(0, 0, 0));
    directory.append(longs(0, entries.size())).append(name);
    entries.append("PK\3\4").append(facts).append(name).append(stream);
  }
  return entries + directory + "PK\5\6" + shorts(0, 0, files.size(), files.size()) +
         longs(directory.size(), entries.size()) + shorts(0);
}

std::string replace_all(std::string text, const std::string& old, const std::string& fresh) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += fresh.size()) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

std::map<std::string, std::string> as_people_save(const std::string& text) {
  const std::string dos = replace_all(text, "\n", "\r\n");
  return {{"a byte-order mark", "\xef\xbb\xbf" + text},
          {"UTF-16LE", "\xff\xfe" + widened(dos, std::endian::little)},
          {"UTF-16BE", "\xfe\xff" + widened(text, std::endian::big)},
          {"UTF-16 with no mark", widened(text, std::endian::little)},
          {"CRLF", dos},
          {"CR", replace_all(text, "\n", "\r")},
          {"tabs", replace_all(text, " ", "\t")},
          {"indentation", "  " + replace_all(text, "\n", " \n\t ")},
          {"blank lines", "\n" + replace_all(text, "\n", "\n\n")},
          {"no last newline", text.substr(0, text.size() - 1)},
          {"no leading zero", replace_all(text, " 0.5", " .5")},
          {"exponents", replace_all(text, " 0.5", " 0.005E+02")}};
}

std::string png_row(const std::vector<Rgba8>& pixels) {
  Image<Rgba8> image({pixels.size(), 1});
  image.pixels = pixels;
  return encode_png(image, true);
}

std::string obj_rectangle() {
  return "v 0 0 0\nv 2 0 0\nv 2 0.5 0\nv 0 0.5 0\nf 1 2 3 4\n";
}

std::string text_ply_rectangle() {
  return ply_rectangle_header("ascii") +
         "0 0 0 255 128 0\n2 0 0 0 0 255\n2 0.5 0 0 0 255\n0 0.5 0 0 0 255\n4 0 1 2 3\n";
}

std::string binary_ply_rectangle(std::endian order) {
  const auto vertex = [&](float x, float y, std::uint8_t r, std::uint8_t g, std::uint8_t b) {
    return number_bytes(order, x, y, 0.0, r, g, b);
  };
  return ply_rectangle_header(order == std::endian::big ? "binary_big_endian"
                                                        : "binary_little_endian") +
         vertex(0, 0, 255, 128, 0) + vertex(2, 0, 0, 0, 255) + vertex(2, 0.5F, 0, 0, 255) +
         vertex(0, 0.5F, 0, 0, 255) + number_bytes(order, std::uint8_t{4}, 0, 1, 2, 3);
}

std::string off_rectangle() {
  return "OFF\n4 1 0\n0 0 0\n2 0 0\n2 0.5 0\n0 0.5 0\n4 0 1 2 3\n";
}

std::string binary_off_rectangle() {
  constexpr std::endian order = std::endian::big;
  std::string bytes = "NOFF BINARY # a comment\n" + number_bytes(order, 4, 1, 0);
  for (const glm::vec2 corner : {glm::vec2(0, 0), {2, 0}, {2, 0.5}, {0, 0.5}}) {
    bytes += number_bytes(order, corner.x, corner.y, 0.0F, 0.0F, 0.0F, 1.0F);
  }
  return bytes + number_bytes(order, 4, 0, 1, 2, 3, 3, 1.0F, 0.0F, 0.0F);
}

std::string three_mf_rectangle() {
  return R"(<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<resources><object id="1" name="plate"><mesh><vertices>
<vertex x="0" y="0" z="0"/><vertex x="2" y="0" z="0"/>
<vertex x="2" y="0.5" z="0"/><vertex x="0" y="0.5" z="0"/></vertices>
<triangles><triangle v1="0" v2="1" v3="2"/><triangle v1="0" v2="2" v3="3"/></triangles>
</mesh></object></resources><build><item objectid="1"/></build></model>
)";
}

std::string text_stl_rectangle() {
  const auto facet = [](const std::string& b, const std::string& c) {
    return "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex " + b + "\nvertex " + c +
           "\nendloop\nendfacet\n";
  };
  return "solid plate\n" + facet("2 0 0", "2 0.5 0") + facet("2 0.5 0", "0 0.5 0") +
         "endsolid plate\n";
}

std::string binary_stl_rectangle() {
  const auto facet = [](float bx, float by, float cx, float cy) {
    return std::string(24, '\0') +
           number_bytes(std::endian::little, bx, by, 0.0F, cx, cy, 0.0F, std::uint16_t{0});
  };
  std::string header = "solid as if it were text";
  header.resize(80, ' ');
  return header + number_bytes(std::endian::little, 2) + facet(2, 0, 2, 0.5F) +
         facet(2, 0.5F, 0, 0.5F);
}

}  // namespace rayster::test
