#include "rayster/io/mesh/repairs.hpp"

#include <algorithm>
#include <cmath>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

const char* words_for(Damage damage) {
  switch (damage) {
    case Damage::normal:
      return "normals that are damaged or missing are made anew";
    case Damage::uv:
      return "UVs that are damaged or missing are left out";
    case Damage::color:
      return "colours that are damaged or missing are replaced";
    case Damage::bright_color:
      return "colours beyond 1 are clamped";
    case Damage::material:
      return "material values that are damaged or missing are left out";
    case Damage::unused_vertex:
      return "damaged vertices that no face uses are left out";
    case Damage::singular:
      return "a singular transform flattens its mesh";
    case Damage::no_end:
      return "the file ends with no \"endsolid\", and may be cut short";
    case Damage::points_or_lines:
      break;
  }
  return "points and lines are not drawn";
}

}  // namespace

glm::dvec3 Repairs::checked(const glm::dvec3& value, Damage damage, Spot spot) {
  if (within_reach(value)) return value;
  note(damage, spot);
  return glm::dvec3(std::nan(""));
}

void Repairs::mend(Polygons& polygons) const {
  if (!has(Damage::normal) && !has(Damage::uv)) return;
  for (Polygons::Triangle& triangle : polygons.triangles) {
    std::uint32_t sound_uv = Polygons::none;
    for (Polygons::Corner& corner : triangle.corners) {
      if (corner.normal != Polygons::none && std::isnan(polygons.normals[corner.normal].x)) {
        corner.normal = Polygons::none;
      }
      if (corner.uv != Polygons::none && std::isnan(polygons.uvs[corner.uv].x)) {
        corner.uv = Polygons::none;
      }
      sound_uv = std::min(sound_uv, corner.uv);
    }
    for (Polygons::Corner& corner : triangle.corners) {
      if (corner.uv == Polygons::none) corner.uv = sound_uv;
    }
  }
}

std::string Repairs::no_faces() const {
  return has(Damage::points_or_lines) ? "it holds no faces, only points or lines"
                                      : "it holds no faces";
}

void Repairs::report(const std::string& file, const Warn& warn) const {
  std::vector<std::string> parts;
  for (const auto& [damage, spot] : first_) {
    parts.push_back(spot.unit == nullptr
                        ? words_for(damage)
                        : fmt::format("{} {}: {}", spot.unit, spot.number, words_for(damage)));
  }
  if (!parts.empty()) warn(fmt::format("{}: {}", file, fmt::join(parts, "; ")));
}

}  // namespace rayster
