#include "rayster/io/assimp/face_order.hpp"

#include <algorithm>
#include <span>

namespace rayster {

namespace {

constexpr std::size_t most_split_meshes = 256;  // each face may be looked for in all of them

// Walks through a mesh's faces.
struct FaceCursor {
  const RawMesh* mesh;
  std::size_t face = 0, first_index = 0;

  bool ended() const { return face == mesh->face_sizes.size(); }
  std::span<const std::uint32_t> indices() const {
    return std::span(mesh->indices).subspan(first_index, mesh->face_sizes[face]);
  }
  void advance() { first_index += mesh->face_sizes[face++]; }

  bool has_corners_of(const FaceCursor& other) const {
    return !ended() && std::ranges::equal(indices(), other.indices(), [&](auto own, auto others) {
      return mesh->positions[own] == other.mesh->positions[others];
    });
  }
};

// The helper's output is not trusted.
bool is_consistent(const RawMesh& mesh) {
  std::size_t corners = 0;
  for (const std::uint32_t size : mesh.face_sizes) corners += size;
  return corners == mesh.indices.size() && std::ranges::all_of(mesh.indices, [&](std::uint32_t i) {
           return i < mesh.positions.size();
         });
}

std::vector<std::uint32_t> face_order_of(std::vector<FaceCursor> pieces, const RawMesh& whole) {
  std::vector<std::uint32_t> order;
  auto piece = pieces.begin();
  for (FaceCursor face{&whole}; !face.ended(); face.advance(), piece->advance()) {
    const auto has_it = [&](const FaceCursor& each) { return each.has_corners_of(face); };
    if (!has_it(*piece)) piece = std::ranges::find_if(pieces, has_it);
    if (piece == pieces.end()) return {};
    order.push_back(static_cast<std::uint32_t>(piece - pieces.begin()));
  }
  if (!std::ranges::all_of(pieces, &FaceCursor::ended)) return {};
  return order;
}

// An attribute that only some pieces have is `absent` in the others.
template <typename Value>
void append_attribute(std::vector<Value>& all, std::size_t before, const std::vector<Value>& more,
                      std::size_t count, const Value& absent) {
  if (all.empty() && more.empty()) return;
  all.resize(before, absent);
  all.insert(all.end(), more.begin(), more.end());
  all.resize(before + count, absent);
}

RawMesh joined_mesh(const RawNode& node, const std::vector<RawMesh>& meshes) {
  RawMesh whole{.name = meshes[node.meshes[0]].name};
  std::vector<FaceCursor> pieces;
  std::vector<std::uint32_t> first_vertices;
  for (const std::uint32_t index : node.meshes) {
    const RawMesh& piece = meshes[index];
    const std::size_t before = whole.positions.size(), count = piece.positions.size();
    pieces.push_back({&piece});
    first_vertices.push_back(static_cast<std::uint32_t>(before));
    append_attribute(whole.positions, before, piece.positions, count, glm::vec3(0));
    append_attribute(whole.normals, before, piece.normals, count, glm::vec3(0));
    append_attribute(whole.colors, before, piece.colors, count, glm::vec3(1));
    append_attribute(whole.uvs, before, piece.uvs, count, glm::vec2(0));
  }
  for (const std::uint32_t piece : node.face_order) {
    FaceCursor& face = pieces[piece];
    whole.face_sizes.push_back(static_cast<std::uint32_t>(face.indices().size()));
    whole.face_materials.push_back(face.mesh->material);
    for (const std::uint32_t i : face.indices()) whole.indices.push_back(first_vertices[piece] + i);
    face.advance();
  }
  return whole;
}

}  // namespace

void find_face_orders(RawModel& model, const RawModel& unsplit) {
  if (model.nodes.size() != unsplit.nodes.size()) return;
  // Nodes that share a geometry share all of its pieces, and the first of them speaks for the rest.
  std::vector<bool> taken(model.meshes.size());
  for (std::size_t i = 0; i < model.nodes.size(); ++i) {
    RawNode& node = model.nodes[i];
    const std::vector<std::uint32_t>& whole = unsplit.nodes[i].meshes;
    if (node.meshes.size() < 2 || node.meshes.size() > most_split_meshes || whole.size() != 1)
      continue;
    std::vector<FaceCursor> pieces;
    for (const std::uint32_t mesh : node.meshes) {
      if (mesh >= taken.size() || taken[mesh] || !is_consistent(model.meshes[mesh])) break;
      taken[mesh] = true;
      pieces.push_back({&model.meshes[mesh]});
    }
    if (pieces.size() == node.meshes.size() && whole[0] < unsplit.meshes.size() &&
        is_consistent(unsplit.meshes[whole[0]])) {
      node.face_order = face_order_of(std::move(pieces), unsplit.meshes[whole[0]]);
    }
  }
}

void join_split_meshes(RawModel& model) {
  for (const RawNode& node : model.nodes) {
    if (node.face_order.empty()) continue;
    RawMesh whole = joined_mesh(node, model.meshes);
    for (const std::uint32_t mesh : node.meshes) model.meshes[mesh] = {};
    model.meshes[node.meshes[0]] = std::move(whole);
  }
}

}  // namespace rayster
