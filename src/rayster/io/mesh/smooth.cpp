#include "rayster/io/mesh/smooth.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <glm/geometric.hpp>

namespace rayster {

namespace {

constexpr double crease_cosine = 0.766;  // of 40 degrees
constexpr double half_crease_cosine = 0.94;

// Comparing each face at a point with each other takes too long beyond this, and they stay flat.
constexpr std::size_t most_faces_compared = 256;

// One of the faces around a point.
struct Wedge {
  Polygons::Corner* corner;
  std::uint32_t group;
  glm::dvec3 normal;
  // Angle times area: how a face is cut into triangles hardly matters, and a wide face stays flat
  // beside a narrow bevel.
  double weight;
};

// Calls `visit(position, 3 * triangle + corner)` for each corner that wants a normal.
template <typename Visit>
void for_bare_corners(const Polygons& polygons, Visit visit) {
  std::uint32_t index = 0;
  for (const Polygons::Triangle& triangle : polygons.triangles) {
    for (const Polygons::Corner& corner : triangle.corners) {
      if (corner.normal == Polygons::none && triangle.style.smoothing != Polygons::flat) {
        visit(corner.position, index);
      }
      ++index;
    }
  }
}

void add_wedge(Polygons& polygons, std::uint32_t index, std::vector<Wedge>& wedges) {
  Polygons::Triangle& triangle = polygons.triangles[index / 3];
  const auto point = [&](std::uint32_t step) {
    return polygons.positions[triangle.corners[(index + step) % 3].position];
  };
  const glm::dvec3 a = point(1) - point(0);
  const glm::dvec3 b = point(2) - point(0);
  const glm::dvec3 normal = glm::cross(a, b);
  const double area = glm::length(normal);
  if (area == 0) return;
  // In right angles. It is within 4 degrees of what atan2 gives, in a fraction of the time.
  const double along = glm::dot(a, b);
  const double angle = 1 - along / (std::abs(along) + area);
  wedges.push_back(
      {&triangle.corners[index % 3], triangle.style.smoothing, normal * (1 / area), area * angle});
}

// The mean normal of the wedges that `counts`, or zero.
template <typename Counts>
glm::dvec3 mean_normal(std::span<const Wedge> wedges, Counts counts) {
  glm::dvec3 sum(0);
  for (const Wedge& wedge : wedges) {
    if (counts(wedge)) sum += wedge.weight * wedge.normal;
  }
  const double length = glm::length(sum);
  return length > 0 ? sum / length : glm::dvec3(0);
}

// Whether two faces lie back to back, so that each side needs a mean of its own.
bool has_two_sides(std::span<const Wedge> wedges, const glm::dvec3& mean) {
  if (wedges.size() > most_faces_compared) return false;
  return std::ranges::any_of(wedges, [&](const Wedge& wedge) {
    return glm::dot(wedge.normal, mean) <= 0 &&
           std::ranges::any_of(wedges, [&](const Wedge& other) {
             return glm::dot(wedge.normal, other.normal) < -0.999;
           });
  });
}

// `wedges` lie about one point, and are of one group.
void smooth_wedges(std::span<const Wedge> wedges, std::vector<glm::vec3>& normals) {
  const glm::dvec3 mean = mean_normal(wedges, [](const Wedge& /*wedge*/) { return true; });
  // No crease lies between two faces that are each within half of one from the mean.
  const bool may_have_crease = wedges.front().group == Polygons::by_angle &&
                               std::ranges::any_of(wedges, [&](const Wedge& wedge) {
                                 return glm::dot(wedge.normal, mean) < half_crease_cosine;
                               });
  if (may_have_crease && wedges.size() > most_faces_compared) return;
  const bool two_sided = !may_have_crease && has_two_sides(wedges, mean);
  for (const Wedge& wedge : wedges) {
    const auto beside = [&](const Wedge& other) {
      return glm::dot(wedge.normal, other.normal) > (two_sided ? 0 : crease_cosine);
    };
    const glm::vec3 normal = may_have_crease || two_sided ? mean_normal(wedges, beside) : mean;
    if (normals.empty() || normals.back() != normal) normals.push_back(normal);
    wedge.corner->normal = static_cast<std::uint32_t>(normals.size() - 1);
  }
}

}  // namespace

void add_smooth_normals(Polygons& polygons) {
  // A counting sort by position, after which those of position p are at starts[p] to starts[p + 1].
  std::vector<std::uint32_t> starts(polygons.positions.size() + 1);
  for_bare_corners(polygons, [&](std::uint32_t position, std::uint32_t) { ++starts[position]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> sorted(starts.back());
  for_bare_corners(polygons, [&](std::uint32_t position, std::uint32_t index) {
    sorted[--starts[position]] = index;
  });

  std::vector<Wedge> wedges;
  for (std::size_t position = 0; position < polygons.positions.size(); ++position) {
    wedges.clear();
    for (std::uint32_t i = starts[position]; i < starts[position + 1]; ++i) {
      add_wedge(polygons, sorted[i], wedges);
    }
    if (!std::ranges::is_sorted(wedges, {}, &Wedge::group))
      std::ranges::sort(wedges, {}, &Wedge::group);
    for (auto first = wedges.begin(); first != wedges.end();) {
      const auto end = std::ranges::upper_bound(wedges, first->group, {}, &Wedge::group);
      smooth_wedges({first, end}, polygons.normals);
      first = end;
    }
  }
}

}  // namespace rayster
