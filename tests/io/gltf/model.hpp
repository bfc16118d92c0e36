// Writes small glTF files for tests.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "support/scenes.hpp"

namespace rayster::test {

/// A scene, and the warnings that reading it gave, one to a line.
struct Loaded {
  SceneData scene;
  std::string warnings;
};

Loaded load(const Path& file, std::optional<double> time = {});

/// Why the file is refused, or "accepted".
std::string refusal_of(const Path& file);

/// In the order of their names.
std::vector<Path> gltf_files_below(const Path& folder);

template <typename Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// Starts as one node with one square, from -1 to 1 in x and y, that faces +z and wears
/// materials[0]. Its corners run counter-clockwise from the bottom left. Accessors and buffer views
/// 0, 1 and 2 are its positions, its indices and its UVs, which put an image on it upright.
class Model {
 public:
  Model();
  ~Model();

  /// `place` is a JSON pointer, in which /P stands for the square's primitive and /M for its
  /// material. `json` is text.
  Model& set(const std::string& place, const std::string& json);
  Model& set(const std::string& place, int number) { return set(place, std::to_string(number)); }
  Model& erase(const std::string& place);

  /// Each of these returns the index of what it adds.
  int add_view(const std::string& bytes);
  int add_texture(const Image<Rgba8>& image, const std::string& sampler = "{}");
  template <typename Number = float>
  int add_accessor(int width, const std::vector<Number>& numbers, bool normalized = false) {
    const int code =
        std::is_floating_point_v<Number>
            ? 5126
            : 5120 + 2 * static_cast<int>(sizeof(Number) / 2) + int{std::is_unsigned_v<Number>};
    return add_accessor(add_view(bytes_of(numbers)), code, width, numbers.size() / width,
                        normalized);
  }

  /// The JSON of a .gltf file whose buffer is at `uri`.
  std::string text(const std::string& uri) const;
  const std::string& buffer() const { return buffer_; }
  std::string glb() const;

  /// Of the GLB. `scene` fails the test on a warning.
  SceneData scene(std::optional<double> time = {}) const;
  Loaded loaded() const;
  std::string refusal() const;

 private:
  int add_accessor(int view, int component_type, int width, std::size_t count, bool normalized);

  std::unique_ptr<nlohmann::json> json_;
  std::string buffer_;
};

/// The corners of an instance's triangles, in world space.
std::vector<glm::dvec3> corners_of(const SceneData& scene, std::size_t instance = 0);

/// The largest difference in any coordinate; infinity if the lists differ in length.
double difference(const std::vector<glm::dvec3>& a, const std::vector<glm::dvec3>& b);

/// The corners of the model's square, each moved by `move`.
std::vector<glm::dvec3> square(const std::function<glm::dvec3(glm::dvec3)>& move = std::identity());

}  // namespace rayster::test

/// Checks that `text` holds `words`, and shows both if not.
#define CHECK_SAYS(text, words) CHECK(doctest::String((text).c_str()) == doctest::Contains(words))
