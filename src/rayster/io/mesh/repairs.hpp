// Damage that leaves a model's geometry sound. It is repaired, and all of it makes one warning.
#pragma once

#include <map>
#include <string>

#include <rayster/error.hpp>

#include "rayster/io/mesh/polygons.hpp"

namespace rayster {

enum class Damage {
  normal,
  uv,
  color,
  bright_color,
  material,
  unused_vertex,
  singular,
  no_end,
  points_or_lines,
};

/// As in "line 7". With no unit, the place is not known.
struct Spot {
  const char* unit = nullptr;
  std::size_t number = 0;
};

class Repairs {
 public:
  void note(Damage damage, Spot spot = {}) { first_.try_emplace(damage, spot); }
  bool has(Damage damage) const { return first_.contains(damage); }

  // Each gives its value as Polygons holds it, or notes the damage and gives NaN.

  glm::vec3 normal(const glm::dvec3& value, Spot spot = {}) {
    return checked(value, Damage::normal, spot);
  }
  glm::vec2 uv(const glm::dvec2& value, Spot spot = {}) {
    return checked({value, 0}, Damage::uv, spot);
  }
  glm::vec4 color(const glm::dvec3& value, Spot spot = {}) {
    return {checked(value, Damage::color, spot), 1};
  }
  /// The reader must refuse a face that uses a NaN.
  glm::dvec3 position(const glm::dvec3& value, Spot spot = {}) {
    return checked(value, Damage::unused_vertex, spot);
  }

  /// A corner loses a normal that is NaN. For such a UV, or none, it takes another corner's.
  void mend(Polygons& polygons) const;

  /// The cause to give for a file that turns out to have no triangle.
  std::string no_faces() const;

  /// Says nothing if nothing was noted.
  void report(const std::string& file, const Warn& warn) const;

 private:
  glm::dvec3 checked(const glm::dvec3& value, Damage damage, Spot spot);

  std::map<Damage, Spot> first_;
};

}  // namespace rayster
