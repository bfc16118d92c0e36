// A guess at how a depth map was made, and what every step of the diagnosis is given.
#pragma once

#include "rayster/diagnose/compare.hpp"

namespace rayster::diagnosis {

struct Problem {
  const DepthFile& file;
  const Tracer& tracer;
  const Reference& meant;  ///< through the camera that was meant
  Tolerances tolerances;
  bool find_subpixel_bits = true;
};

/// The camera's parameters that are fitted.
struct Freedom {
  bool shift = false, zoom = false, aspect = false, rigid = false;

  int count() const { return 2 * shift + zoom + aspect + 6 * rigid; }
  bool operator==(const Freedom&) const = default;
};

struct Hypothesis {
  glm::bvec2 flip{false};
  std::vector<Cause> confusions;  ///< of conventions, which gave `confused_pose`
  double rarity = 0;              ///< of those, in the unit of one more mistake
  Pose confused_pose;
  Pose pose;  ///< that one, but for a rigid fit
  bool ignores_distortion = false;
  bool sees_through_backs = false;  ///< only a hint for fitting: causes/visibility.hpp decides
  Warp warp;
  Freedom freedom;
  Encoding encoding;
  double score = 0;  ///< see search/samples.hpp
};

/// That nothing is wrong.
inline Hypothesis null_hypothesis(const Problem& problem) {
  const Pose& pose = problem.meant.camera.source().pose;
  return {.confused_pose = pose,
          .pose = pose,
          .sees_through_backs = problem.meant.cull,
          .encoding = {.gain = problem.file.unit()}};
}

inline CameraModel camera_of(const Hypothesis& hypothesis, const CameraModel& meant) {
  SceneCamera camera = meant.source();
  camera.pose = hypothesis.pose;
  if (hypothesis.ignores_distortion) camera.distortion.reset();
  return CameraModel(camera, meant.size()).warped(hypothesis.warp);
}

/// Of their poses and lenses. Flips play no part.
inline bool have_one_camera(const Hypothesis& a, const Hypothesis& b) {
  return a.pose.eye == b.pose.eye && a.pose.world_from_view == b.pose.world_from_view &&
         a.ignores_distortion == b.ignores_distortion && a.warp == b.warp;
}

}  // namespace rayster::diagnosis
