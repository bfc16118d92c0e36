// Someone else's renderer, mistakes and all: Embree behind a camera written out by hand.
#pragma once

#include <functional>

#include <rayster/match.hpp>

#include "rayster/image/image.hpp"
#include "rayster/image/samples.hpp"
#include "support/embree.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

/// In pixels from the image's top left corner. Without `perspective`, `focal` is pixels a unit.
struct HandCamera {
  glm::dvec3 eye, target;
  glm::ivec2 size;
  glm::dvec2 focal, center;
  double z_near, z_far;
  bool perspective = true;
  double k1 = 0;  ///< radial distortion

  void set_fov_y(double degrees);
  double fov_y() const;
};

/// The numbers that a renderer stores, from the depth and the ray's length over it.
using Store = std::function<double(double depth, double stretch)>;

class Subject {
 public:
  Subject(std::string name, SceneData scene, const HandCamera& camera);

  const std::string& name() const { return name_; }
  const HandCamera& camera() const { return camera_; }
  /// The same camera, for rayster.
  SceneCamera scene_camera() const;
  const Scene& scene() const { return scene_; }
  const SceneData& data() const;
  const Embree& embree() const { return embree_; }
  Renderer& renderer() { return renderer_; }

  Image<double> render(const HandCamera& camera, const Store& store = {},
                       double background = 0) const;
  /// `values` are rounded to `type` first.
  MatchReport diagnosis(Image<double> values, NumberType type = {}, double unit = 1,
                        const MatchSettings& settings = {});

 private:
  std::string name_;
  Scene scene_;
  Renderer renderer_;
  Embree embree_;
  HandCamera camera_;
};

inline constexpr NumberType uint16_type{NumberType::Kind::unsigned_integer, 16};

Subject& still_life();  ///< shapes on a floor, with an infinite far plane
Subject& bunny();       ///< triangles smaller than pixels, and a calibrated off-centre camera
Subject& room();        ///< no background, and a wall that faces the camera
Subject& village();     ///< orthographic

/// The causes' ids in alphabetical order, with spaces between them.
std::string ids_of(const MatchReport& diagnosis);
/// NaN if no cause has it.
double number_of(const MatchReport& diagnosis, const std::string& key);

void mirror_columns(Image<double>& image);

}  // namespace rayster::test
