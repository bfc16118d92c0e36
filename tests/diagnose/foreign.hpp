// Someone else's renderer, mistakes and all: Embree behind a camera written out by hand.
#pragma once

#include <functional>

#include "rayster/diagnose/diagnose.hpp"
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
  UploadedScene& uploaded() { return uploaded_; }

  Image<double> render(const HandCamera& camera, const Store& store = {},
                       double background = 0) const;
  /// `values` are rounded to `type` first.
  Diagnosis diagnosis(Image<double> values, NumberType type = {}, double unit = 1,
                      const Leeway& leeway = {});

 private:
  std::string name_;
  UploadedScene uploaded_;
  Embree embree_;
  HandCamera camera_;
};

inline constexpr NumberType uint16_type{NumberType::Kind::unsigned_integer, 16};

Subject& still_life();  ///< shapes on a floor, with an infinite far plane
Subject& bunny();       ///< triangles smaller than pixels, and a calibrated off-centre camera
Subject& room();        ///< no background, and a wall that faces the camera
Subject& village();     ///< orthographic

/// The causes' ids in alphabetical order, with spaces between them.
std::string ids_of(const Diagnosis& diagnosis);
/// NaN if no cause has it.
double number_of(const Diagnosis& diagnosis, const std::string& key);

void mirror_columns(Image<double>& image);

}  // namespace rayster::test
