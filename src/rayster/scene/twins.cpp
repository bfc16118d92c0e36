#include "rayster/scene/twins.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include <glm/gtc/matrix_inverse.hpp>

#include "rayster/base/parallel.hpp"

namespace rayster {

namespace {

// ---- Points and normals in world space ----

using GridPoint = std::array<std::uint64_t, 3>;

class WorldPart {
 public:
  std::span<const glm::vec3> positions;
  std::span<const glm::uvec3> triangles;
  bool mirrored;

  WorldPart(const PlacedMesh& part, double grid_step)
      : positions(part.mesh->positions),
        triangles(part.mesh->triangles),
        mirrored(glm::determinant(glm::dmat3(part.world_from_object)) < 0),
        grid_from_object_(glm::dmat4x3(part.world_from_object) / grid_step) {
    const glm::dmat3 turn = glm::inverseTranspose(glm::dmat3(part.world_from_object));
    normal_matrix_ = turn / largest(absolute(turn) * glm::dvec3(1));
  }

  // Adding this much rounds a double to a whole number.
  GridPoint point(std::size_t vertex) const {
    const glm::dvec3 rounded = grid_from_object_ * glm::dvec4(positions[vertex], 1) + 0x1.8p52;
    return std::bit_cast<GridPoint>(std::array{rounded.x, rounded.y, rounded.z});
  }

  // Of any length. It is 0 for a sliver, whose normal is mostly rounding.
  glm::vec3 normal(const glm::uvec3& triangle) const {
    const glm::vec3& origin = positions[triangle.x];
    const glm::vec3 a = positions[triangle.y] - origin, b = positions[triangle.z] - origin;
    const glm::vec3 across = glm::cross(a, b), size = glm::abs(across);
    const bool sliver = size.x + size.y + size.z <= 0x1p-18F * (glm::dot(a, a) + glm::dot(b, b));
    return sliver ? glm::vec3(0) : normal_matrix_ * across;
  }

 private:
  glm::dmat4x3 grid_from_object_;
  glm::mat3 normal_matrix_;
};

// About as fine as the floats of the smallest part.
double grid_step_for(std::span<const PlacedMesh> parts) {
  double size = 0x1p60;
  for (const PlacedMesh& part : parts) {
    const double own = largest(transformed(part.world_from_object, part.box).extent());
    if (own > 0x1p-200) size = std::min(size, own);
  }
  return std::ldexp(1.0, std::ilogb(size) - 22);
}

// ---- The filter: at each of a twin's corners, some triangle faces the other way ----

// Each has six bits, for +x, +y, +z, -x, -y and -z.
struct Directions {
  std::uint8_t main;  // of the normal's largest component
  std::uint8_t near;  // those that could be a twin's main one, though its normal differs a little
};

Directions directions_of(const glm::vec3& normal) {
  const glm::vec3 size = glm::abs(normal);
  const float most = std::max(std::max(size.x, size.y), std::max(size.z, 0x1p-126F));
  // Times 9, three bits stand twice.
  const auto bits = [](bool x, bool y, bool z) { return int{x} | int{y} << 1 | int{z} << 2; };
  const int signs = (bits(normal.x < 0, normal.y < 0, normal.z < 0) * 9) ^ 7;
  const auto from = [&](float least) {
    return static_cast<std::uint8_t>((bits(size.x >= least, size.y >= least, size.z >= least) * 9) &
                                     signs);
  };
  return {from(most), from(0.6F * most)};
}

unsigned opposite_directions(unsigned bits) {
  return (bits >> 3 | bits << 3) & 63;
}

std::uint64_t hash_of(const GridPoint& point) {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : point) hash = (std::rotl(hash, 29) ^ word) * 0x9e3779b97f4a7c15;
  return hash;
}

struct Suspect {
  std::uint32_t part, triangle;
  glm::vec3 normal;  // unit, or 0
};

// Sets `values` to make(0), make(1) and so on, on all cores.
template <typename Value, typename Make>
void fill_in_parallel(std::span<Value> values, const Make& make) {
  constexpr std::size_t run = 1 << 15;
  const auto fill_run = [&](std::size_t index) {
    const Make own = make;  // which no store can change
    Value* const target = values.data();
    const std::size_t end = std::min((index + 1) * run, values.size());
    for (std::size_t i = index * run; i < end; ++i) target[i] = own(i);
  };
  if (values.size() <= run) {
    fill_run(0);
  } else {
    parallel_for((values.size() + run - 1) / run, fill_run);
  }
}

std::vector<Suspect> suspects_in(const std::vector<WorldPart>& parts) {
  std::size_t vertices = 0, triangles = 0;
  for (const WorldPart& part : parts) {
    vertices += part.positions.size();
    triangles += part.triangles.size();
  }
  // The directions that meet at each point. Points that share a slot only let more triangles pass.
  const int slot_bits = std::min(static_cast<int>(std::bit_width(vertices)) + 1, 31);
  std::vector<std::uint8_t> table(std::size_t{1} << slot_bits), room;
  std::vector<std::uint32_t> slots(vertices);
  std::vector<Directions> directions(triangles);
  std::uint32_t* slot = slots.data();
  Directions* direction = directions.data();
  for (const WorldPart& part : parts) {
    fill_in_parallel(std::span(direction, part.triangles.size()), [part](std::size_t i) {
      return directions_of(part.normal(part.triangles[i]));
    });
    fill_in_parallel(std::span(slot, part.positions.size()), [part, slot_bits](std::size_t i) {
      return static_cast<std::uint32_t>(hash_of(part.point(i)) >> (64 - slot_bits));
    });
    room.assign(part.positions.size(), 0);
    const std::span marks(room), shared(table);
    for (const glm::uvec3 corners : part.triangles) {
      const std::uint8_t near = direction++->near;
      for (const std::uint32_t vertex : {corners.x, corners.y, corners.z}) marks[vertex] |= near;
    }
    for (const std::uint8_t mark : marks) shared[*slot++] |= mark;
  }

  std::vector<Suspect> suspects;
  slot = slots.data();
  direction = directions.data();
  for (std::uint32_t p = 0; p < parts.size(); ++p) {
    const WorldPart part = parts[p];
    room.resize(part.positions.size());
    const std::span marks(room), shared(table);
    for (std::uint8_t& mark : marks) mark = shared[*slot++];
    for (std::uint32_t i = 0; i < part.triangles.size(); ++i) {
      const glm::uvec3& corners = part.triangles[i];
      const unsigned main = direction++->main;
      const unsigned common = marks[corners.x] & marks[corners.y] & marks[corners.z];
      if ((common & opposite_directions(main != 0 ? main : common)) == 0) continue;
      const glm::dvec3 normal = part.normal(corners);
      suspects.push_back({p, i, main != 0 ? glm::normalize(normal) : glm::dvec3(0)});
    }
  }
  return suspects;
}

// ---- The proof: twins form a closed surface with nothing inside ----
//
// At each edge of a twin, either its other side folds back, or its own side goes on in the same
// plane. Suspects with an edge at which neither happens are struck off, until none is left to
// strike. A line crosses what remains as often from the front as from the back, so it gets no hole.
class TwinProof {
 public:
  TwinProof(const std::vector<WorldPart>& parts, std::vector<Suspect> suspects)
      : suspects_(std::move(suspects)), struck_(suspects_.size()), runs_(suspects_.size()) {
    list_edges(parts);
    std::vector<Run> waiting;
    for (std::uint32_t first = 0, end = 0; first < edges_.size(); first = end) {
      while (end < edges_.size() && edges_[end].ends == edges_[first].ends) ++end;
      for (std::uint32_t i = first; i < end; ++i) {
        runs_[edges_[i].suspect][edges_[i].side] = {first, end};
      }
      waiting.push_back({first, end});
    }
    while (!waiting.empty()) {
      const Run run = waiting.back();
      waiting.pop_back();
      for (const Edge& edge : edges_of(run)) {
        if (struck_[edge.suspect] || is_closed(edge, run)) continue;
        struck_[edge.suspect] = true;
        for (const Run other : runs_[edge.suspect]) {
          if (!is_crowded(other)) waiting.push_back(other);
        }
      }
    }
  }

  void tell(std::vector<Twins>& twins) const {
    for (std::size_t i = 0; i < suspects_.size(); ++i) {
      if (!struck_[i]) twins[suspects_[i].part].triangles.push_back(suspects_[i].triangle);
    }
    for (const Edge& edge : edges_) {
      if (struck_[edge.suspect]) continue;
      const std::uint32_t part = suspects_[edge.suspect].part;
      for (const Edge& other : edges_of(runs_[edge.suspect][edge.side])) {
        const std::uint32_t partner = suspects_[other.suspect].part;
        if (partner != part && folds(edge, other)) twins[part].partners.insert(partner);
      }
    }
  }

 private:
  struct Edge {
    std::uint64_t ends;  // the numbers of its two points, the lower one first
    std::uint32_t suspect;
    std::uint8_t side;
    bool rising;
  };
  struct Run {  // the edges between two points
    std::uint32_t first = 0, end = 0;
  };
  static constexpr float flat_cosine = 0.9F;  // a quad need not be quite plane

  void list_edges(const std::vector<WorldPart>& parts) {
    std::vector<std::pair<GridPoint, std::uint32_t>> corners;
    corners.reserve(3 * suspects_.size());
    for (const Suspect& suspect : suspects_) {
      const WorldPart& part = parts[suspect.part];
      for (int i = 0; i < 3; ++i) {
        const int corner = part.mirrored ? 2 - i : i;
        corners.emplace_back(part.point(part.triangles[suspect.triangle][corner]), corners.size());
      }
    }
    std::ranges::sort(corners);
    std::vector<std::uint32_t> points(corners.size());
    for (std::uint32_t i = 0, number = 0; i < corners.size(); ++i) {
      if (corners[i].first != corners[number].first) number = i;
      points[corners[i].second] = number;
    }
    corners = {};
    for (std::uint32_t i = 0; i < suspects_.size(); ++i) {
      const std::uint32_t* own = &points[std::size_t{3} * i];
      struck_[i] = own[0] == own[1] || own[1] == own[2] || own[2] == own[0];
      for (std::uint8_t side = 0; side < 3 && !struck_[i]; ++side) {
        const std::uint64_t from = own[side], to = own[(side + 1) % 3];
        edges_.push_back({std::min(from, to) << 32 | std::max(from, to), i, side, from < to});
      }
    }
    std::ranges::sort(edges_, {}, &Edge::ends);
  }

  std::span<const Edge> edges_of(Run run) const {
    return std::span(edges_).subspan(run.first, run.end - run.first);
  }
  // The work at an edge grows with the cube of its triangles.
  static bool is_crowded(Run run) { return run.end - run.first > 32; }

  bool meets(const Edge& edge, const Edge& other) const {
    return edge.rising != other.rising && !struck_[other.suspect];
  }
  float cosine(const Edge& edge, const Edge& other) const {
    return glm::dot(suspects_[edge.suspect].normal, suspects_[other.suspect].normal);
  }
  bool is_sliver(const Edge& edge) const { return suspects_[edge.suspect].normal == glm::vec3(0); }
  bool folds(const Edge& edge, const Edge& other) const {
    return meets(edge, other) && cosine(edge, other) < -flat_cosine;
  }

  bool is_closed(const Edge& edge, Run run) const {
    if (is_crowded(run)) return false;
    const auto has_fold = [&](const Edge& one) {
      return std::ranges::any_of(edges_of(run), [&](const Edge& two) { return folds(one, two); });
    };
    // A neighbour that folds back here is covered only up to this edge.
    const auto goes_on = [&](const Edge& other) {
      return meets(edge, other) && (is_sliver(edge) || is_sliver(other) ||
                                    (cosine(edge, other) > flat_cosine && !has_fold(other)));
    };
    return has_fold(edge) || std::ranges::any_of(edges_of(run), goes_on);
  }

  std::vector<Suspect> suspects_;
  std::vector<bool> struck_;
  std::vector<std::array<Run, 3>> runs_;
  std::vector<Edge> edges_;
};

}  // namespace

std::vector<Twins> find_twins(std::span<const PlacedMesh> parts) {
  const double grid_step = grid_step_for(parts);
  std::vector<WorldPart> in_world;
  in_world.reserve(parts.size());
  for (const PlacedMesh& part : parts) in_world.emplace_back(part, grid_step);
  std::vector<Twins> twins(parts.size());
  TwinProof(in_world, suspects_in(in_world)).tell(twins);
  return twins;
}

}  // namespace rayster
