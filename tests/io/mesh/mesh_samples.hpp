// Small model files, and what loading one comes to.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <string>
#include <vector>

#include "rayster/io/import.hpp"
#include "support/files.hpp"

namespace rayster::test {

/// A file, loaded as the program loads a model.
struct Imported {
  SceneData scene;
  std::string error;
  std::string warnings;  ///< one to a line

  explicit Imported(const Path& path);
  /// From a new folder that holds `name` and the `others`.
  Imported(const std::string& name, const std::string& bytes,
           const std::map<std::string, std::string>& others = {});

  /// In world space, three to a triangle.
  std::vector<glm::dvec3> corners() const;
  /// The sum over the triangles of area times normal, and that of area alone.
  glm::dvec3 signed_area() const;
  double area() const;
  /// Of the first triangle of this instance.
  const Material& material(std::size_t instance = 0) const;
  /// Empty if the file was refused in words that include `words`. Else it says what happened.
  std::string unless_refused(const std::string& words) const;
  /// Likewise if it was loaded with just one warning.
  std::string unless_warned(const std::string& words) const;
  /// Of that triangle's first corner in the first instance, without textures, to four decimals.
  glm::vec3 color(std::size_t triangle) const;
};

std::string replace_all(std::string text, const std::string& old, const std::string& fresh);

/// ASCII `text` with other encodings, line ends and spacing, by what was done to it.
std::map<std::string, std::string> as_people_save(const std::string& text);

std::string gzipped(const std::string& bytes);
/// A ZIP archive of these files.
std::string zipped(const std::map<std::string, std::string>& files);

/// One row of pixels.
std::string png_row(const std::vector<Rgba8>& pixels);

template <typename... Numbers>
std::string number_bytes(std::endian order, Numbers... numbers) {
  std::string bytes;
  const auto add = [&](auto number) {
    auto each = std::bit_cast<std::array<char, sizeof number>>(number);
    if (order != std::endian::native) std::ranges::reverse(each);
    bytes.append(each.data(), each.size());
  };
  (add(numbers), ...);
  return bytes;
}

/// The rectangle from (0, 0, 0) to (2, 0.5, 0), facing +z. In PLY its first corner is sRGB
/// (255, 128, 0) and the others are blue.
std::string obj_rectangle();
std::string text_ply_rectangle();
std::string binary_ply_rectangle(std::endian order);
std::string text_stl_rectangle();
std::string binary_stl_rectangle();
std::string off_rectangle();
/// With normals, and a red face.
std::string binary_off_rectangle();
/// The model part of a 3MF file. Its object has the id 1.
std::string three_mf_rectangle();

}  // namespace rayster::test
