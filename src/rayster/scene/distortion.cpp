#include "rayster/scene/distortion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace rayster {

namespace {

constexpr double half_turn = std::numbers::pi;

double even_polynomial(const std::array<double, 6>& k, double s) {
  return 1 + s * (k[0] + s * (k[1] + s * (k[2] + s * (k[3] + s * (k[4] + s * k[5])))));
}

double radial_scale(const LensModel& lens, double s) {
  return even_polynomial(lens.above, s) / even_polynomial(lens.below, s);
}

glm::dvec2 base_point(const LensModel& lens, const glm::dvec3& direction) {
  const glm::dvec2 side(direction);
  const double s = glm::dot(side, side), z = direction.z;
  const glm::dvec3& shape = lens.shape;
  switch (lens.base) {
    case LensBase::angle: {
      const double radius = std::atan2(shape.y * std::sqrt(s), z) / shape.x;
      return s > 0 ? side * (radius / std::sqrt(s)) : glm::dvec2(radius, 0);
    }
    case LensBase::division:
      return 2.0 * side / (z + std::sqrt(z * z - 4 * shape.x * s));
    case LensBase::unified: {
      const double shifted = z + shape.x * glm::length(direction);
      return side / glm::mix(shifted, std::sqrt(shape.z * s + shifted * shifted), shape.y);
    }
    case LensBase::panorama:
      return {std::atan2(side.x, z), std::atan2(side.y, std::hypot(side.x, z))};
    default:
      return side / z;
  }
}

// At any length.
glm::dvec3 base_direction(const LensModel& lens, glm::dvec2 point) {
  const double s = glm::dot(point, point);
  const glm::dvec3& shape = lens.shape;
  if (s == 0) return {0, 0, 1};
  switch (lens.base) {
    case LensBase::angle: {
      const double angle = shape.x * std::sqrt(s);
      return {std::sin(angle) / std::sqrt(s) * point, shape.y * std::cos(angle)};
    }
    case LensBase::division:
      return {point, 1 + shape.x * s};
    case LensBase::unified: {
      const double xi = shape.x, alpha = shape.y, beta = shape.z;
      const double root = std::sqrt(std::max(1 - (2 * alpha - 1) * beta * s, 0.0));
      const double z = (1 - beta * alpha * alpha * s) / std::max(alpha * root + 1 - alpha, 1e-20);
      const double along = z * xi + std::sqrt(std::max(z * z + (1 - xi * xi) * s, 0.0));
      return along / (z * z + s) * glm::dvec3(point, z) - glm::dvec3(0, 0, xi);
    }
    case LensBase::panorama:
      return {std::cos(point.y) * std::sin(point.x), std::sin(point.y),
              std::cos(point.y) * std::cos(point.x)};
    default:
      return {point, 1};
  }
}

glm::dvec2 moved_point(const LensModel& lens, glm::dvec2 point) {
  const glm::dvec2 scaled = radial_scale(lens, glm::dot(point, point)) * point;
  const glm::dvec2 at = lens.radial_first ? scaled : point;
  const glm::dvec2 q(lens.tangential.y, lens.tangential.x);
  const double s = glm::dot(at, at);
  const glm::dvec4& prism = lens.prism;
  return scaled + 2 * glm::dot(q, at) * at +
         s * (q + glm::dvec2(prism.x + s * prism.y, prism.z + s * prism.w));
}

glm::dmat2 jacobian_at(const LensModel& lens, glm::dvec2 point, glm::dvec2 moved) {
  const double h = 1e-7 * (1 + glm::length(point));
  return {(moved_point(lens, point + glm::dvec2(h, 0)) - moved) / h,
          (moved_point(lens, point + glm::dvec2(0, h)) - moved) / h};
}

// Newton's method, as `undistort` in distortion.glsl. False if `point` is only the nearest.
bool find_base_point(const LensModel& lens, glm::dvec2 landed, glm::dvec2& point) {
  if (lens.base == LensBase::panorama) {
    point = glm::clamp(landed, -half_turn * glm::dvec2(1, 0.5), half_turn * glm::dvec2(1, 0.5));
    return point == landed;
  }
  const glm::dvec3 flat_sensor = lens.untilt * glm::dvec3(landed, 1);
  const glm::dvec2 target = glm::dvec2(flat_sensor) / flat_sensor.z;
  point = {0, 0};
  glm::dvec2 stride = target;
  double miss = glm::length(target);
  for (int i = 0; i < 64 && glm::length(stride) > 1e-14 * glm::length(point); ++i) {
    const glm::dvec2 trial = point + stride, moved = moved_point(lens, trial);
    const glm::dmat2 jacobian = jacobian_at(lens, trial, moved);
    if (glm::length(trial) <= lens.reach && glm::determinant(jacobian) > 0 &&
        glm::distance(target, moved) < miss) {
      point = trial;
      miss = glm::distance(target, moved);
      stride = glm::inverse(jacobian) * (target - moved);
    } else {
      stride /= 2;
    }
  }
  return flat_sensor.z > 0 && miss <= 1e-9 * glm::length(target);
}

// A sensor turned about x and then y, and projected back along the axis (Louhichi et al. 2007).
glm::dmat3 sensor_tilt(double x, double y) {
  const glm::dmat3 about_x(1, 0, 0, 0, std::cos(x), -std::sin(x), 0, std::sin(x), std::cos(x));
  const glm::dmat3 about_y(std::cos(y), 0, std::sin(y), 0, 1, 0, -std::sin(y), 0, std::cos(y));
  const glm::dmat3 turn = about_y * about_x;
  return glm::dmat3(turn[2].z, 0, 0, 0, turn[2].z, 0, -turn[2].x, -turn[2].y, 1) * turn;
}

void take_coefficients(LensModel& lens, const Distortion& distortion) {
  const auto& c = distortion.coefficients;
  switch (distortion.model) {
    case DistortionModel::opencv:
      lens.above = {c[0], c[1], c[4]};
      lens.below = {c[5], c[6], c[7]};
      lens.tangential = {c[2], c[3]};
      lens.prism = {c[8], c[9], c[10], c[11]};
      lens.tilt = sensor_tilt(c[12], c[13]);
      lens.untilt = glm::inverse(lens.tilt);
      return;
    case DistortionModel::fisheye:
      lens.base = LensBase::angle;
      lens.above = {c[0], c[1], c[2], c[3]};
      return;
    case DistortionModel::nerfstudio:
      lens.above = {c[0], c[1], c[2], c[3]};
      lens.tangential = {c[4], c[5]};
      return;
    case DistortionModel::thin_prism_fisheye:
      lens.base = LensBase::angle;
      lens.above = {c[0], c[1], c[4], c[5]};
      lens.tangential = {c[2], c[3]};
      lens.prism = {c[6], 0, c[7], 0};
      return;
    case DistortionModel::fisheye624:
      lens.base = LensBase::angle;
      lens.above = {c[0], c[1], c[2], c[3], c[4], c[5]};
      lens.tangential = {c[7], c[6]};
      lens.prism = {c[8], c[9], c[10], c[11]};
      lens.radial_first = true;
      return;
    case DistortionModel::fov:
      if (std::abs(c[0]) < 1e-9) return;  // its limit is the pinhole
      lens.base = LensBase::angle;
      lens.shape = {std::abs(c[0]), 2 * std::tan(std::abs(c[0]) / 2), 0};
      return;
    case DistortionModel::division:
      lens.base = LensBase::division;
      lens.shape = {c[0], 0, 0};
      return;
    case DistortionModel::eucm:
      lens.base = LensBase::unified;
      lens.shape = {0, c[0], c[1]};
      return;
    case DistortionModel::double_sphere:
      lens.base = LensBase::unified;
      lens.shape = {c[0], c[1], 1};
      return;
    case DistortionModel::omni:
      lens.base = LensBase::unified;
      lens.shape = {c[0], 0, 1};
      lens.above = {c[1], c[2]};
      lens.tangential = {c[3], c[4]};
      return;
    case DistortionModel::equirectangular:
      lens.base = LensBase::panorama;
      return;
  }
}

}  // namespace

LensModel::LensModel(const Distortion& distortion) {
  take_coefficients(*this, distortion);
  // Outwards from the axis, for as long as the image grows. It hardly grows near a turning point,
  // so the last step before one misses it by far less than a pixel.
  constexpr int steps = 2048;
  for (int step = 1; step <= steps; ++step) {
    const double angle = half_turn * step / steps;
    const double radius = base_point(*this, {std::sin(angle), 0, std::cos(angle)}).x;
    const double landed = radius * radial_scale(*this, radius * radius);
    if (!(radius > reach && radius < 1e6 && landed > distorted_reach)) break;
    widest_angle = angle;
    reach = radius;
    distorted_reach = landed;
    if (2 * step == steps) horizon = landed;
  }
}

glm::dvec2 LensModel::land(const glm::dvec3& direction) const {
  const glm::dvec3 tilted = tilt * glm::dvec3(moved_point(*this, base_point(*this, direction)), 1);
  return glm::dvec2(tilted) / tilted.z;
}

bool LensModel::reaches(const glm::dvec3& direction) const {
  if (base == LensBase::panorama) return true;
  if (std::atan2(std::hypot(direction.x, direction.y), direction.z) > widest_angle) return false;
  const glm::dvec2 point = base_point(*this, direction), moved = moved_point(*this, point);
  return glm::determinant(jacobian_at(*this, point, moved)) > 0 &&
         (tilt * glm::dvec3(moved, 1)).z > 0;
}

std::optional<glm::dvec3> LensModel::direction_at(glm::dvec2 landed) const {
  glm::dvec2 point;
  if (!find_base_point(*this, landed, point)) return std::nullopt;
  return glm::normalize(base_direction(*this, point));
}

glm::dvec3 LensModel::nearest_direction(glm::dvec2 landed) const {
  glm::dvec2 point;
  find_base_point(*this, landed, point);
  return glm::normalize(base_direction(*this, point));
}

const std::vector<DistortionNames>& distortion_names() {
  static const std::vector<DistortionNames> names{
      {"opencv",
       {"k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6", "s1", "s2", "s3", "s4", "tau_x", "tau_y"}},
      {"fisheye", {"k1", "k2", "k3", "k4"}},
      {"nerfstudio", {"k1", "k2", "k3", "k4", "p1", "p2"}},
      {"thin_prism_fisheye", {"k1", "k2", "p1", "p2", "k3", "k4", "sx1", "sy1"}},
      {"fisheye624", {"k0", "k1", "k2", "k3", "k4", "k5", "p0", "p1", "s0", "s1", "s2", "s3"}},
      {"fov", {"omega"}},
      {"division", {"k"}},
      {"eucm", {"alpha", "beta"}},
      {"double_sphere", {"xi", "alpha"}},
      {"omni", {"xi", "k1", "k2", "p1", "p2"}},
      {"equirectangular", {}}};
  return names;
}

}  // namespace rayster
