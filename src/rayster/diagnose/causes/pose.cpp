#include "rayster/diagnose/causes/pose.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/gtc/quaternion.hpp>

namespace rayster::diagnosis {

namespace {

struct ConfusedPose {
  Pose pose;
  std::vector<Cause> causes;
  double rarity = 0;
};

glm::dmat3 diagonal(double x, double y, double z) {
  return {x, 0, 0, 0, y, 0, 0, 0, z};
}

// A pose as someone wrote it down.
struct WrittenPose {
  WrittenPose(const Pose& pose, bool in_opencv_axes, bool is_view_from_world)
      : opencv(in_opencv_axes), inverse(is_view_from_world) {
    rotation = pose.world_from_view * axes();
    if (inverse) rotation = glm::transpose(rotation);
    translation = inverse ? -(rotation * pose.eye) : pose.eye;
  }

  // The pose that other numbers stand for, in the same conventions.
  Pose with(const glm::dmat3& turn, const glm::dvec3& move) const {
    if (!inverse) return {move, turn * axes()};
    return {-(glm::transpose(turn) * move), glm::transpose(turn) * axes()};
  }
  glm::dmat3 axes() const { return opencv ? diagonal(1, -1, -1) : glm::dmat3(1); }
  std::string name() const {
    return fmt::format("{}, in {}'s axes,", inverse ? "view_from_world" : "world_from_view",
                       opencv ? "OpenCV" : "OpenGL");
  }

  bool opencv, inverse;
  glm::dmat3 rotation{1};
  glm::dvec3 translation{0};
};

void add_matrix_confusions(const WrittenPose& written, std::vector<ConfusedPose>& poses) {
  const auto add = [&](const Pose& pose, const char* id, const std::string& words) {
    poses.push_back({pose, {{id, fmt::format("The pose {} {}", written.name(), words)}}});
  };
  const glm::dmat3 transposed = glm::transpose(written.rotation);
  if (!written.inverse) {
    add(written.with(transposed, -(transposed * written.translation)), "pose-inverted",
        "was swapped with its inverse, the extrinsics view_from_world. Invert the matrix.");
  }
  add(written.with(transposed, written.translation), "pose-transposed",
      "has its rotation transposed and its translation kept, as when rows are read as columns, or "
      "a quaternion is conjugated. Transpose the 3 x 3 part.");
  add(written.with(written.rotation, -(transposed * written.translation)), "pose-inverted",
      "has the translation of its inverse. The extrinsics' t is not the eye: the eye is -R^T t.");
  if (glm::determinant(written.rotation) < 0) return;  // no quaternion mirrors
  const glm::dquat q = glm::quat_cast(written.rotation);
  add(written.with(glm::mat3_cast(glm::dquat(q.x, q.y, q.z, q.w)), written.translation),
      "quaternion-order", "had a quaternion in the order xyzw that was read as wxyz. Put w first.");
  add(written.with(glm::mat3_cast(glm::dquat(q.z, q.w, q.x, q.y)), written.translation),
      "quaternion-order", "had a quaternion in the order wxyz that was read as xyzw. Put w last.");
}

void add_unit_confusions(const Pose& pose, std::vector<ConfusedPose>& poses) {
  for (const double ratio : {1000.0, 100.0, 10.0, 1 / 0.0254, 1 / 0.3048, 25.4, 2.54}) {
    for (const double factor : {1 / ratio, ratio}) {
      const std::string detail = fmt::format(
          "The pose's translation is {:.6g} times what it should be. Give it the model's units.",
          factor);
      poses.push_back({{factor * pose.eye, pose.world_from_view},
                       {{"pose-units", detail, {{"scale", factor}}}}});
    }
  }
}

// The model's axes in every order and with every sign.
void add_world_confusions(const Pose& pose, std::vector<ConfusedPose>& poses) {
  std::array order{0, 1, 2};
  do {
    for (int signs = 0; signs < 8; ++signs) {
      glm::dmat3 theirs_from_ours(0);
      std::array<std::string, 3> names;
      for (int row = 0; row < 3; ++row) {
        const bool negated = (signs >> row & 1) != 0;
        theirs_from_ours[order.at(row)][row] = negated ? -1 : 1;
        names.at(row) = fmt::format("{}{}", negated ? "-" : "", "xyz"[order.at(row)]);
      }
      const bool mirrored = glm::determinant(theirs_from_ours) < 0;
      const bool z_up = names[0] == "x" && order[1] == 2;
      const char* reason = z_up ? ", as between Y up and Z up" : "";
      const std::string detail = fmt::format(
          "That renderer has the model's (x, y, z) at ({}, {}, {}){}, and its camera was not moved "
          "with it. Undo that on the model, or do the same to the pose.",
          names[0], names[1], names[2],
          mirrored ? ", mirrored as between left-handed and right-handed axes" : reason);
      const glm::dmat3 back = glm::transpose(theirs_from_ours);
      const bool usual = z_up || (mirrored && order == std::array{0, 1, 2});
      poses.push_back({{back * pose.eye, back * pose.world_from_view},
                       {{"world-axes", detail}},
                       usual ? 0 : 0.3});
    }
  } while (std::ranges::next_permutation(order).found);
}

ConfusedPose with_other_axes(ConfusedPose confused, const glm::dmat3& axes, const char* detail,
                             double rarity) {
  confused.pose.world_from_view *= axes;
  confused.causes.push_back({"camera-axes", detail});
  confused.rarity += rarity;
  return confused;
}

std::vector<ConfusedPose> all_confusions(const Pose& pose) {
  const auto opencv_for_opengl = [](const ConfusedPose& confused) {
    return with_other_axes(confused, diagonal(1, -1, -1),
                           "One side has OpenCV's view space (y down, looking along +z) and the "
                           "other OpenGL's (y up, looking along -z). Negate the second and third "
                           "columns of world_from_view, or correct the camera's \"axes\".",
                           0);
  };
  std::vector<ConfusedPose> poses{opencv_for_opengl({pose})};
  for (int form = 0; form < 4; ++form) {
    add_matrix_confusions({pose, form % 2 == 1, form >= 2}, poses);
  }
  add_unit_confusions(pose, poses);
  add_world_confusions(pose, poses);
  for (std::size_t i = 1, count = poses.size(); i < count; ++i) {
    if (poses[i].rarity == 0) poses.push_back(opencv_for_opengl(poses[i]));
  }
  // With a centred principal point these are flips as well, which are likelier.
  poses.push_back(with_other_axes({pose}, diagonal(-1, 1, -1),
                                  "The camera looks backwards, as between OpenGL's view space and "
                                  "PyTorch3D's. Negate the first and third columns of "
                                  "world_from_view.",
                                  0.5));
  poses.push_back(with_other_axes({pose}, diagonal(-1, -1, 1),
                                  "The camera is upside down, as between OpenCV's view space and "
                                  "PyTorch3D's. Negate the first and second columns of "
                                  "world_from_view.",
                                  0.5));
  poses.push_back(with_other_axes({pose}, diagonal(1, 1, -1),
                                  "One side has a left-handed view space, as Direct3D and Unity "
                                  "do. Negate the third column of world_from_view.",
                                  1.1));
  return poses;
}

bool is_same_pose(const Pose& a, const Pose& b) {
  double apart = glm::distance(a.eye, b.eye) / (glm::length(a.eye) + 1e-300);
  for (int i = 0; i < 3; ++i) apart += glm::distance(a.world_from_view[i], b.world_from_view[i]);
  return apart < 1e-7;
}

}  // namespace

std::vector<Hypothesis> confused_poses(const Hypothesis& right) {
  std::vector<ConfusedPose> poses = all_confusions(right.pose);
  std::ranges::stable_sort(poses, {}, [](const ConfusedPose& confused) {
    return static_cast<double>(confused.causes.size()) + confused.rarity;
  });
  std::vector<Hypothesis> hypotheses;
  for (ConfusedPose& confused : poses) {
    if (is_same_pose(confused.pose, right.pose)) continue;
    const auto same = std::ranges::find_if(hypotheses, [&](const Hypothesis& other) {
      return is_same_pose(other.pose, confused.pose);
    });
    if (same == hypotheses.end()) {
      Hypothesis& added = hypotheses.emplace_back(right);
      added.confusions = std::move(confused.causes);
      added.rarity = confused.rarity + 0.02;
      added.confused_pose = added.pose = confused.pose;
    } else if (confused.causes.size() == 1 && confused.causes[0].id != same->confusions[0].id) {
      same->confusions[0].alternatives.push_back(confused.causes[0].id);
    }
  }
  return hypotheses;
}

RigidError rigid_error(const Hypothesis& fitted, const Observation& seen,
                       const CameraModel& meant) {
  const Pose &from = fitted.confused_pose, &to = fitted.pose;
  RigidError error{.is_rounding = true};
  double sideways = 0;
  for (const Correspondence& pair : seen.pairs) {
    const glm::dvec3 point = pair.ray.point_at(pair.depth);
    const glm::dvec3 move =
        (to.eye - from.eye + to.world_from_view * point) * from.world_from_view - point;
    const double pixels_per_unit =
        meant.focal_length().y / (meant.is_perspective() ? pair.depth : 1);
    error.pixels = std::max(error.pixels, glm::length(move) * pixels_per_unit);
    sideways += glm::length(move + move.z * pair.ray.direction) * pixels_per_unit;
    // Each entry of [R | t] is off by up to half of 1e-4, and multiplies a point from the origin.
    const double lever = glm::length(point) + glm::length(from.eye) + 1;
    error.is_rounding = error.is_rounding && glm::length(move) <= pose_rounding * lever;
  }
  // A tenth of a pixel is a mistake, whatever made it.
  error.is_rounding = error.is_rounding && sideways < 0.09 * static_cast<double>(seen.pairs.size());
  return error;
}

Cause pose_offset_cause(const Hypothesis& fitted) {
  const Pose &from = fitted.confused_pose, &to = fitted.pose;
  const glm::dquat turn = glm::quat_cast(glm::transpose(from.world_from_view) * to.world_from_view);
  const double degrees = glm::degrees(
      2 * std::atan2(glm::length(glm::dvec3(turn.x, turn.y, turn.z)), std::abs(turn.w)));
  const glm::dvec3 move = (to.eye - from.eye) * from.world_from_view;
  return {"pose-offset",
          fmt::format("The camera is turned by {:.3g} degrees and moved by {:.3g} units: {:.2g} to "
                      "the right, {:.2g} up and {:.2g} forward. Check the calibration, the time of "
                      "the pose, and which sensor it is of.",
                      degrees, glm::length(move), move.x, move.y, -move.z),
          {{"degrees", degrees}, {"distance", glm::length(move)}},
          world_from_view(to)};
}

}  // namespace rayster::diagnosis
