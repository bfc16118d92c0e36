#include "rayster/io/mesh/polygons.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <glm/geometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/smooth.hpp"
#include "rayster/io/mesh/triangulate.hpp"

namespace rayster {

namespace {

// Makes a mesh of each part, in which corners that agree in everything are one vertex.
class Welder {
 public:
  struct Part {
    Mesh mesh;
    Box box;
    glm::dvec3 origin{0};
    std::size_t triangles = 0;
    bool has_uvs = false, has_normals = false;
  };
  std::vector<Part> parts;

  explicit Welder(const Polygons& polygons)
      : parts(polygons.parts.size()),
        polygons_(polygons),
        newest_(polygons.positions.size(), Polygons::none) {
    for (const Polygons::Triangle& triangle : polygons.triangles) {
      Part& part = parts[triangle.style.part];
      ++part.triangles;
      for (const Polygons::Corner& corner : triangle.corners) {
        part.box.grow(polygons.positions[corner.position]);
        part.has_uvs |= corner.uv != Polygons::none;
        part.has_normals |= corner.normal != Polygons::none;
      }
    }
    // Parts that touch round their common points alike if they have one origin.
    Box whole;
    for (const Part& part : parts) whole.grow(part.box);
    for (Part& part : parts) {
      part.origin = origin_for(part.box, origin_for(whole));
      part.mesh.triangles.reserve(part.triangles);
      part.mesh.materials.reserve(part.triangles);
    }
  }

  void add(const Polygons::Triangle& triangle) {
    glm::uvec3 vertices;
    for (int i = 0; i < 3; ++i) vertices[i] = vertex_of(triangle.corners[i], triangle.style.part);
    Mesh& mesh = parts[triangle.style.part].mesh;
    mesh.triangles.push_back(vertices);
    mesh.materials.push_back(triangle.style.material);
  }

 private:
  // The vertices at one position form a list, newest first.
  struct Made {
    std::uint32_t part, vertex, older;
  };
  // At the tip of a cone they may be thousands, and a repeat costs less than finding it would.
  static constexpr int longest_search = 16;

  std::uint32_t vertex_of(const Polygons::Corner& corner, std::uint32_t part_index) {
    Part& part = parts[part_index];
    Mesh& mesh = part.mesh;
    glm::vec2 uv = corner.uv == Polygons::none ? glm::vec2(0) : polygons_.uvs[corner.uv];
    uv.y = 1 - uv.y;
    const glm::vec3 normal =
        corner.normal == Polygons::none ? glm::vec3(0) : polygons_.normals[corner.normal];

    std::uint32_t& newest = newest_[corner.position];
    for (std::uint32_t at = newest, n = 0; at != Polygons::none && n < longest_search; ++n) {
      const Made& made = made_[at];
      if (made.part == part_index && (!part.has_uvs || mesh.uvs[0][made.vertex] == uv) &&
          (!part.has_normals || mesh.normals[made.vertex] == normal)) {
        return made.vertex;
      }
      at = made.older;
    }
    made_.push_back({part_index, static_cast<std::uint32_t>(mesh.positions.size()), newest});
    newest = static_cast<std::uint32_t>(made_.size() - 1);
    mesh.positions.emplace_back(polygons_.positions[corner.position] - part.origin);
    if (part.has_uvs) mesh.uvs[0].push_back(uv);
    if (part.has_normals) mesh.normals.push_back(normal);
    if (!polygons_.colors.empty()) mesh.colors.push_back(polygons_.colors[corner.position]);
    return made_.back().vertex;
  }

  const Polygons& polygons_;
  std::vector<std::uint32_t> newest_;  // for each position, an index into `made_`
  std::deque<Made> made_;
};

}  // namespace

std::optional<std::string> Polygons::add_face(std::span<const Corner> corners, const Style& style) {
  if (triangles.size() + corners.size() - 2 > limits::triangles) return too_many_triangles();
  if (corners.size() == 3) {
    triangles.push_back({{corners[0], corners[1], corners[2]}, style});
    return std::nullopt;
  }
  outline_.clear();
  for (const Corner& corner : corners) outline_.push_back(positions[corner.position]);
  if (!triangulate(outline_, pieces_)) {
    return fmt::format("a concave face of {} corners is too intricate; save it as triangles",
                       corners.size());
  }
  for (const glm::uvec3& piece : pieces_) {
    triangles.push_back({{corners[piece.x], corners[piece.y], corners[piece.z]}, style});
  }
  return std::nullopt;
}

SceneData scene_of(Polygons polygons) {
  for (glm::vec3& normal : polygons.normals) {
    const double length = glm::length(glm::dvec3(normal));
    if (length > 0) normal = glm::dvec3(normal) / length;
  }
  add_smooth_normals(polygons);
  Welder welder(polygons);
  const bool parts_take_turns = !std::ranges::is_sorted(
      polygons.triangles, {},
      [](const Polygons::Triangle& triangle) { return triangle.style.part; });
  for (std::uint32_t place = 0; !polygons.triangles.empty();
       polygons.triangles.pop_front(), ++place) {
    Mesh& mesh = welder.parts[polygons.triangles.front().style.part].mesh;
    if (parts_take_turns) mesh.file_order.push_back(place);
    welder.add(polygons.triangles.front());
  }
  SceneData scene;
  for (std::size_t i = 0; i < welder.parts.size(); ++i) {
    Welder::Part& part = welder.parts[i];
    part.mesh.name = std::move(polygons.parts[i]);
    if (part.triangles > 0) add_object(scene, std::move(part.mesh), part.origin);
  }
  return scene;
}

glm::dvec3 origin_for(const Box& box, const glm::dvec3& usual) {
  if (box.empty()) return usual;
  // This leaves at least 17 of a float's 24 bits to tell the box's points apart.
  const bool near = largest(glm::abs(box.center() - usual)) <= 100 * largest(box.extent());
  return near ? usual : box.center();
}

void add_object(SceneData& scene, Mesh mesh, const glm::dvec3& origin) {
  scene.object_names.push_back(mesh.name);
  scene.object_placements.emplace_back(1);  // the file's coordinates are the object's
  Instance instance{.mesh = static_cast<std::uint32_t>(scene.meshes.size()),
                    .id = static_cast<std::uint32_t>(scene.object_names.size())};
  instance.world_from_object[3] = {origin, 1};
  scene.instances.push_back(instance);
  scene.meshes.push_back(std::move(mesh));
}

bool within_reach(const glm::dvec3& point) {
  return glm::all(glm::lessThanEqual(glm::abs(point), glm::dvec3(limits::coordinate)));
}

std::string not_a_coordinate() {
  return fmt::format("a value is not a number, or is beyond {:g}", limits::coordinate);
}

std::string too_many_triangles() {
  return fmt::format("more than the limit of {} triangles", limits::triangles);
}

}  // namespace rayster
