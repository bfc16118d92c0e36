#include "rayster/diagnose/search/fit_camera.hpp"

#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>

#include "rayster/diagnose/numbers.hpp"
#include "rayster/diagnose/search/align.hpp"

namespace rayster::diagnosis {

namespace {

// The unknowns of a step. A unit of each of the camera's moves the picture by about a pixel.
enum Unknown : std::uint8_t {
  turn = 0,
  slide = 3,
  shift = 6,
  zoom = 8,
  aspect,
  gain,
  bias,
  truncation,
  unknowns,
};
using NormalEquations = LeastSquares<unknowns>;

// `rotation`, a vector of radians, and `translation` are in the pose's view space.
Pose moved_pose(const Pose& pose, const glm::dvec3& rotation, const glm::dvec3& translation) {
  const double angle = glm::length(rotation);
  const glm::dmat3 turned =
      angle > 0 ? glm::mat3_cast(glm::angleAxis(angle, rotation / angle)) : glm::dmat3(1);
  return {pose.eye + pose.world_from_view * translation, pose.world_from_view * turned};
}

// One Gauss-Newton step. Returns its size in pixels.
double step_downhill(const Problem& problem, const Observation& seen, double doubt,
                     Hypothesis& fit) {
  const CameraModel& meant = problem.meant.camera;
  Encoding& encoding = fit.encoding;
  const Freedom& freedom = fit.freedom;
  const double distance = median_of(
      seen.pairs, [](const Correspondence& p) { return glm::length(p.ray.point_at(p.depth)); });
  const double per_slide = (meant.is_perspective() ? distance : 1) / meant.focal_length().y;
  const double per_turn = per_slide / distance;
  const double per_zoom = std::log(moved({}, {0, 0, 1, 1}, meant.size()).zoom.x);

  std::vector<LinearPair> pairs;
  std::vector<double> residuals, scales, relative;
  for (const Correspondence& pair : seen.pairs) {
    const LinearPair& linear = pairs.emplace_back(linear_pair(pair, encoding));
    residuals.push_back(linear.y - encoding.bias - encoding.gain * linear.x);
    scales.push_back(std::abs(encoding.gain * linear.x_per_depth) *
                     (meant.is_perspective() ? pair.depth : distance));
    relative.push_back(std::abs(residuals.back()) / scales.back());
  }
  const double noise = sigma_per_median * quantile(relative, 0.5) + 2e-6;

  NormalEquations equations;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const Correspondence& pair = seen.pairs[i];
    const LinearPair& linear = pairs[i];
    const glm::dvec2 per_shift = -encoding.gain * linear.x_slope;
    const glm::dvec2 radius = pair.position - fit.warp.offset - meant.principal_point();
    // The surface is its tangent plane.
    const glm::dvec3 per_move = pair.normal * (-encoding.gain * linear.x_per_depth /
                                               glm::dot(pair.normal, pair.ray.direction));
    const glm::dvec3 per_rotation = glm::cross(pair.ray.point_at(pair.depth), per_move);
    NormalEquations::Vector row{};
    for (int axis = 0; axis < 3 && freedom.rigid; ++axis) {
      row.at(turn + axis) = per_rotation[axis] * per_turn;
      row.at(slide + axis) = per_move[axis] * per_slide;
    }
    for (int axis = 0; axis < 2 && freedom.shift; ++axis) row.at(shift + axis) = per_shift[axis];
    if (freedom.zoom) row[zoom] = glm::dot(per_shift, radius) * per_zoom;
    if (freedom.aspect) row[aspect] = per_shift.x * radius.x * per_zoom;
    if (encoding.parameters >= 1) row[gain] = linear.x;
    if (encoding.parameters == 2) row[bias] = 1;
    row[truncation] = linear.y_step;

    // Without the last term, a wall that no shift changes would outweigh all that one does change.
    const double sigma =
        linear.y_step / 2 + noise * scales[i] +
        doubt * (glm::length(per_shift) + 0.2 * seen.spread * linear.y_per_value / meant.size().x);
    const double outlying = residuals[i] / sigma / 1.5;
    equations.add(row, residuals[i], 1 / (sigma * sigma * (1 + outlying * outlying)));
  }
  // What the picture does not determine stays where it is.
  for (std::size_t i = 0; i < gain; ++i) equations.add_prior(i, 2 * doubt + 0.3);
  equations.add_prior(truncation, 0.2);

  NormalEquations::Vector step = equations.solve();
  double size = 0;
  for (std::size_t i = 0; i < gain; ++i) size = std::max(size, std::abs(step.at(i)));
  if (freedom.rigid) {
    fit.pose =
        moved_pose(fit.pose, glm::dvec3(step[turn], step[turn + 1], step[turn + 2]) * per_turn,
                   glm::dvec3(step[slide], step[slide + 1], step[slide + 2]) * per_slide);
  }
  fit.warp = moved(fit.warp, {step[shift], step[shift + 1], step[zoom] + step[aspect], step[zoom]},
                   meant.size());
  encoding.gain += step[gain];
  encoding.bias += step[bias];
  return size;
}

}  // namespace

Hypothesis fit_camera(const Problem& problem, const PixelSamples& samples, Hypothesis start,
                      double doubt) {
  constexpr double settled = 0.002;
  Hypothesis best = start;
  best.score = -HUGE_VAL;
  double size = HUGE_VAL;
  for (int round = 0, stalled = 0; round < 40; ++round) {
    const Observation seen = observe(problem, samples, start);
    start.score = score_of(seen, start.encoding);
    stalled = start.score > best.score + 0.01 ? 0 : stalled + 1;
    // The score is flat about its top, where the later fit is the better.
    if (start.score > best.score - 0.01) best = start;
    if (seen.pairs.size() < 8 || stalled == 5 || (size < settled && doubt < 4 * settled)) break;
    size = step_downhill(problem, seen, doubt, start);
    doubt = std::clamp(size / 2, doubt / 4, doubt * 0.8);
  }
  return best;
}

Hypothesis fit_outlines(const Problem& problem, const PixelSamples& samples,
                        const PixelSamples& outlines, const Hypothesis& start) {
  // Each trial is fitted first, which undoes whatever part of the move the depths do tell.
  const auto fitted = [&](const Warp& warp) {
    Hypothesis trial = start;
    trial.warp = warp;
    for (const double doubt : {0.1, 0.01}) {
      step_downhill(problem, observe(problem, samples, trial), doubt, trial);
    }
    return trial;
  };
  const auto misses = [&](const Warp& warp) {
    const Hypothesis trial = fitted(warp);
    const Observation seen = observe(problem, outlines, trial);
    return std::round((1 - inlier_fraction(seen, trial.encoding)) * seen.samples +
                      seen.covered_background * outlines.background.size());
  };
  // A count is rough, and has flats that only a diagonal move leaves.
  Moves moves = moves_of(start.freedom);
  if (start.freedom.shift) moves.insert(moves.end(), {{1, 1, 0, 0}, {1, -1, 0, 0}});
  return fitted(descend(start.warp, moves, problem.file.size(), 1, 1.0 / 256, misses));
}

Pose panned(const CameraModel& camera, glm::dvec2 pixels) {
  const glm::dvec2 by = pixels / camera.focal_length();
  if (!camera.is_perspective()) return moved_pose(camera.source().pose, {}, {-by.x, by.y, 0});
  return moved_pose(camera.source().pose, {std::atan(by.y), std::atan(by.x), 0}, {});
}

}  // namespace rayster::diagnosis
