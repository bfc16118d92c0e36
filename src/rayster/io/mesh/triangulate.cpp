#include "rayster/io/mesh/triangulate.hpp"

#include <algorithm>
#include <cstdint>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

namespace rayster {

namespace {

constexpr std::size_t most_ear_tests = 200'000'000;

// Twice the area, along the side from which the outline runs counter-clockwise.
glm::dvec3 area_vector(std::span<const glm::dvec3> outline) {
  glm::dvec3 sum(0);
  for (std::size_t i = 2; i < outline.size(); ++i) {
    sum += glm::cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
  }
  return sum;
}

// Whether triangles about the first corner all face one way, and so do not overlap.
bool is_fan(std::span<const glm::dvec3> outline, const glm::dvec3& front) {
  for (std::size_t i = 2; i < outline.size(); ++i) {
    const glm::dvec3 normal = glm::cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
    if (glm::dot(normal, front) < 0) return false;
  }
  return true;
}

// Positive for a left turn.
double turn_at(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

// An outline in its plane, counter-clockwise, from which ears are cut (Meisters 1975).
class EarClipper {
 public:
  EarClipper(std::span<const glm::dvec3> outline, const glm::dvec3& front) {
    const glm::dvec3 size = glm::abs(front);
    const int axis = size.x > std::max(size.y, size.z) ? 0 : (size.y > size.z ? 1 : 2);
    const auto count = static_cast<std::uint32_t>(outline.size());
    for (std::uint32_t i = 0; i < count; ++i) {
      const glm::dvec3 point = outline[i] - outline[0];
      ring_.push_back({{point[(axis + 1) % 3], point[(axis + 2) % 3] * glm::sign(front[axis])},
                       (i + count - 1) % count,
                       (i + 1) % count});
    }
    for (std::uint32_t i = 0; i < count; ++i) {
      if (turn(i) <= 0) dents_.push_back(i);
    }
  }

  bool clip(std::vector<glm::uvec3>& triangles) {
    std::uint32_t at = 0;
    std::size_t misses = 0;
    for (std::size_t left = ring_.size(); left >= 3;) {
      if (tests_ > most_ear_tests) return false;
      Link& link = ring_[at];
      // An outline that crosses itself may have no ear left, and then any corner will do.
      if (misses < left && !is_ear(at)) {
        ++misses;
        at = link.next;
        continue;
      }
      triangles.emplace_back(link.previous, at, link.next);
      ring_[link.previous].next = link.next;
      ring_[link.next].previous = link.previous;
      link.cut = true;
      at = ring_[link.next].next;  // going round, not staying, makes fewer slivers
      misses = 0;
      --left;
    }
    return true;
  }

 private:
  struct Link {
    glm::dvec2 point;
    std::uint32_t previous, next;
    bool cut = false;
  };

  double turn(std::uint32_t at) const {
    return turn_at(ring_[ring_[at].previous].point, ring_[at].point, ring_[ring_[at].next].point);
  }

  bool is_ear(std::uint32_t at) {
    ++tests_;
    // A corner on a straight line or a repeated one gives a harmless triangle of no area.
    if (const double bend = turn(at); bend <= 0) return bend == 0;
    const glm::dvec2 a = ring_[ring_[at].previous].point;
    const glm::dvec2 b = ring_[at].point;
    const glm::dvec2 c = ring_[ring_[at].next].point;
    return std::ranges::none_of(dents_, [&](std::uint32_t dent) {
      ++tests_;
      const glm::dvec2 p = ring_[dent].point;
      return !ring_[dent].cut && turn_at(c, a, p) >= 0 && turn_at(a, b, p) >= 0 &&
             turn_at(b, c, p) >= 0 && p != a && p != b && p != c;
    });
  }

  std::vector<Link> ring_;
  std::vector<std::uint32_t> dents_;  // if any corner lies inside an ear, one of these does
  std::size_t tests_ = 0;
};

}  // namespace

bool triangulate(std::span<const glm::dvec3> outline, std::vector<glm::uvec3>& triangles) {
  triangles.clear();
  const glm::dvec3 front = area_vector(outline);
  if (!is_fan(outline, front)) return EarClipper(outline, front).clip(triangles);
  for (std::uint32_t i = 2; i < outline.size(); ++i) triangles.emplace_back(0, i - 1, i);
  return true;
}

}  // namespace rayster
