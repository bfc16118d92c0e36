// A random scene and camera, someone else's renderer of them, and the mistakes that it can make.
// The pose is a matrix in OpenCV's axes, and each mistake is made on it as a user would make it.
#pragma once

#include <cmath>
#include <memory>
#include <set>

#include "diagnose/foreign.hpp"
#include "support/random.hpp"

namespace rayster::test {

/// How a depth map is made. The defaults make a right one.
struct Recipe {
  glm::dmat4 world_from_camera{1};
  glm::dvec2 focal{0}, center{0};
  double z_near = 0.01, z_far = HUGE_VAL;
  bool cull = false, supersample = false;
  std::optional<std::uint32_t> hidden;
  Store store;
  /// Applied to the image in turn, the values before the places.
  std::vector<std::function<void(Image<double>&)>> steps;
};

class RandomView {
 public:
  /// Even seeds give a furnished room, and odd ones a cluster of shapes with nothing behind.
  explicit RandomView(int seed);

  Random& random() { return random_; }
  const Recipe& right() const { return right_; }
  const SceneData& data() const { return subject_->data(); }
  /// The instance that covers most of the right image, but for the room.
  std::uint32_t largest_object() const;

  Image<double> render(const Recipe& recipe) const;
  /// By a rasterizer that rounds vertices to 1/16 pixel.
  Image<double> render_snapped(const Recipe& recipe) const;
  MatchReport diagnosis(Image<double> values, const MatchSettings& settings = {},
                        NumberType type = {}, double scale = 1) const;

  SceneCamera meant;

 private:
  std::optional<Embree::Hit> trace(const Embree& embree, const Recipe& recipe,
                                   glm::dvec2 position) const;
  Image<double> render_with(const Embree& embree, const Recipe& recipe) const;

  Random random_;
  glm::ivec2 size_{0};
  Recipe right_;
  std::unique_ptr<Subject> subject_;
};

/// As Eevee stores depth.
inline double truncated_to_half(double depth) {
  const double step = std::exp2(std::floor(std::log2(depth)) - 10);
  return std::floor(depth / step) * step;
}

struct Mistake {
  enum class Kind { flip, lens, pose, values, visibility, sampling };
  std::string id;
  Kind kind;
  std::function<void(Recipe&, RandomView&)> make;
};

const std::vector<Mistake>& all_mistakes();

}  // namespace rayster::test
