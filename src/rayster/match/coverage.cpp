#include "rayster/match/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <glm/geometric.hpp>

namespace rayster {

namespace {

// Vertices are one if they have one place, whatever their indices: meshes are split at seams.
using VertexKey = std::array<double, 3>;

// Liang and Barsky (1984), in homogeneous screen coordinates about the square's centre.
bool crosses_square(const VertexKey& from, const VertexKey& to, glm::dvec2 reach) {
  double enter = 0, leave = 1;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double side : {-1, 1}) {
      const double at_from = reach[axis] * from[2] + side * from.at(axis);
      const double at_to = reach[axis] * to[2] + side * to.at(axis);
      if (at_from < 0 && at_to < 0) return false;
      if (at_from < 0) enter = std::max(enter, at_from / (at_from - at_to));
      if (at_to < 0) leave = std::min(leave, at_from / (at_from - at_to));
    }
  }
  return enter <= leave;
}

bool contains_point(const std::array<VertexKey, 3>& corners, glm::dvec2 point) {
  const auto corner = [&](int i) {
    return glm::dvec3(corners.at(i % 3)[0], corners.at(i % 3)[1], corners.at(i % 3)[2]);
  };
  const double volume = glm::dot(corner(0), glm::cross(corner(1), corner(2)));
  for (int i = 0; i < 3; ++i) {
    const double edge = glm::dot(glm::cross(corner(i), corner(i + 1)), glm::dvec3(point, 1));
    if (!(edge * volume > 0)) return false;
  }
  return true;
}

// Union-find.
class Patches {
 public:
  struct Patch {
    std::size_t parent;
    bool odd = false, has_boundary = false;
  };

  std::size_t add(bool covers) {
    patches_.push_back({patches_.size(), covers});
    return patches_.size() - 1;
  }
  Patch& of(std::size_t i) {
    while (patches_[i].parent != i) i = patches_[i].parent = patches_[patches_[i].parent].parent;
    return patches_[i];
  }
  void join(std::size_t a, std::size_t b) {
    Patch &kept = of(a), &other = of(b);
    if (&kept == &other) return;
    kept = {kept.parent, kept.odd != other.odd, kept.has_boundary || other.has_boundary};
    other = {kept.parent};
  }
  bool any_covers() const {
    return std::ranges::any_of(patches_, [](const Patch& p) { return p.odd && !p.has_boundary; });
  }

 private:
  std::vector<Patch> patches_;
};

}  // namespace

glm::dvec2 z_bounds_of(const Occluder& occluder, const Camera& camera, const Fragment& fragment) {
  const Footprint& footprint = occluder.footprint;
  glm::dvec2 bounds(footprint.z - footprint.slope_error, footprint.z + footprint.slope_error);
  const auto& [a, b, c] = occluder.triangle.corners;
  if (std::min({a.w, b.w, c.w}) > 0) {
    const auto [least, most] = std::minmax({a.z / a.w, b.z / b.w, c.z / c.w});
    bounds = glm::clamp(bounds, least, most);
  }
  const double error =
      footprint.rounding_error + sliver_error(occluder.triangle, camera, fragment, footprint);
  return bounds + glm::dvec2(-error, error);
}

bool is_covered_before(std::span<const Occluder> occluders, const Camera& camera,
                       const Fragment& fragment, std::optional<double> z) {
  const glm::dvec2 planes = ndc_depth_range(camera.projection.depth_mode);
  const auto farness = [&](double at) { return (at - planes.x) / (planes.y - planes.x); };
  // No error takes a surface beyond a far plane at infinity.
  const bool has_far_plane =
      (camera.projection.view_from_clip * glm::dvec4(fragment.ndc.x, fragment.ndc.y, planes.y, 1))
          .w > 0;
  const double limit = std::min(z ? farness(*z) : HUGE_VAL, has_far_plane ? 1 : HUGE_VAL);

  std::vector<const Occluder*> nearer;
  glm::dvec2 reach(0);
  for (const Occluder& occluder : occluders) {
    const glm::dvec2 bounds = z_bounds_of(occluder, camera, fragment);
    const auto [least, most] = std::minmax({farness(bounds.x), farness(bounds.y)});
    if (!(least > 0 && most < limit)) continue;
    nearer.push_back(&occluder);
    reach = glm::max(reach, occluder.footprint.reach);
  }

  // Any point within reach has the centre's parity, and this one lies on no edge by design.
  const glm::dvec2 point = reach * glm::dvec2(0.318309886, 0.577215665);
  Patches patches;
  std::set<std::pair<std::uint32_t, std::array<VertexKey, 3>>> seen;
  std::map<std::tuple<std::uint32_t, VertexKey, VertexKey>, std::vector<std::size_t>> edges;
  for (const Occluder* occluder : nearer) {
    std::array<VertexKey, 3> corners{};
    std::ranges::transform(occluder->triangle.corners, corners.begin(), [&](glm::dvec4 clip) {
      const glm::dvec3 at = about_pixel(clip, camera, fragment);
      return VertexKey{at.x, at.y, at.z};
    });
    std::ranges::sort(corners);
    if (!seen.emplace(occluder->id.instance, corners).second) continue;  // modelled from both sides
    const std::size_t patch = patches.add(contains_point(corners, point));
    for (const auto& [from, to] : {std::pair(0, 1), std::pair(0, 2), std::pair(1, 2)}) {
      if (!crosses_square(corners.at(from), corners.at(to), reach)) continue;
      edges[{occluder->id.instance, corners.at(from), corners.at(to)}].push_back(patch);
    }
  }
  for (const auto& [edge, sharers] : edges) {
    for (const std::size_t patch : sharers) patches.join(sharers[0], patch);
    if (sharers.size() % 2 == 1) patches.of(sharers[0]).has_boundary = true;
  }
  return patches.any_covers();
}

}  // namespace rayster
