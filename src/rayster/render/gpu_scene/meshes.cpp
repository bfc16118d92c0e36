#include "rayster/render/gpu_scene/meshes.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/shared.h"
#include "rayster/base/error.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/render/gpu_scene/buffer_filler.hpp"
#include "rayster/render/gpu_scene/nodes.hpp"
#include "rayster/render/gpu_scene/vertex_layout.hpp"

namespace rayster {

namespace {

FloatBox box_of(const Mesh& mesh, std::size_t triangle) {
  FloatBox box;
  for (int corner = 0; corner < 3; ++corner)
    box.grow(mesh.positions[mesh.triangles[triangle][corner]]);
  return box;
}

bvh::Bvh build_blas(const Mesh& mesh) {
  return bvh::build(mesh.triangles.size(), [&](std::uint32_t i) { return box_of(mesh, i); });
}

// A TLAS has fewer than two nodes for each instance.
constexpr std::size_t texels_per_instance = 2 * gpu::RECORD_TEXELS + gpu::TLAS_INSTANCE_TEXELS;

using TriangleFiller = BufferFiller<std::array<gpu::Corner, 3>, GpuRecords>;

void add_corners(const Mesh& mesh, const GpuMeshes::Entry& entry, TriangleFiller& records) {
  records.add_each(entry.order.size(), [&](std::size_t place) {
    const std::uint32_t triangle = entry.order[place];
    const std::uint32_t mark = !entry.twins.empty() && entry.twins[triangle] ? gpu::TWIN_BIT : 0;
    const auto corner = [&](int k) {
      const std::uint32_t vertex = mesh.triangles[triangle][k];
      return gpu::Corner{mesh.positions[vertex], (entry.first_vertex + vertex) | mark};
    };
    return std::array{corner(0), corner(1), corner(2)};
  });
}

}  // namespace

// Writes meshes behind those that the buffers hold.
class GpuMeshes::Appender {
 public:
  Appender(GpuMeshes& target, const SceneData& scene)
      : target_(target),
        layout_(scene.meshes),
        nodes_(target.records_, target.room_.triangles + target.used_.nodes),
        triangles_(target.records_, target.used_.triangles),
        materials_(target.materials_.buffer(), target.used_.triangles),
        vertices_(target.vertices_.buffer(),
                  target.used_.vertices * target.vertex_layout_["VERTEX_TEXELS"]) {}

  Entry add(const Mesh& mesh, bvh::Bvh blas) {
    if (blas.order.empty()) return {.revision = mesh.revision};
    const PlacedBvh placed{blas, nodes_.count(), triangles_.count(),
                           [&](std::uint32_t triangle) { return box_of(mesh, triangle); }};
    nodes_.add_each(blas.nodes.size(), [&](std::size_t node) { return packed_node(placed, node); });
    Entry entry{.root = placed.first_node,
                .nodes = static_cast<std::uint32_t>(blas.nodes.size()),
                .depth = blas.depth,
                .box = blas.nodes[0].box,
                .first_triangle = placed.first_item,
                .order = std::move(blas.order),
                .revision = mesh.revision};
    add_triangles(mesh, entry);
    return entry;
  }

  // The nodes come back from `old_records`, so no BLAS has to be kept in memory or built again.
  void move(const Mesh& mesh, GpuRecords& old_records, Entry& entry) {
    const std::uint32_t root = nodes_.count(), first_triangle = triangles_.count();
    std::vector<gpu::Node> piece;
    for (std::size_t done = 0; done < entry.nodes; done += piece.size()) {
      piece.resize(std::min<std::size_t>(entry.nodes - done, 1 << 16));
      old_records.read_bytes(piece.data(), piece.size() * sizeof(gpu::Node),
                             (entry.root + done) * sizeof(gpu::Node));
      for (gpu::Node node : piece) {
        const bool leaf = node.first_child < entry.root;
        node.first_child += leaf ? first_triangle - entry.first_triangle : root - entry.root;
        nodes_.add(node);
      }
    }
    entry.root = root;
    entry.first_triangle = first_triangle;
    add_triangles(mesh, entry);
  }

 private:
  void add_triangles(const Mesh& mesh, Entry& entry) {
    entry.first_vertex = static_cast<std::uint32_t>(target_.used_.vertices);
    add_corners(mesh, entry, triangles_);
    for (const std::uint32_t triangle : entry.order) materials_.add(mesh.materials[triangle]);
    layout_.add_vertices(mesh, vertices_);
    target_.used_.triangles += entry.order.size();
    target_.used_.nodes += entry.nodes;
    target_.used_.vertices += mesh.positions.size();
  }

  GpuMeshes& target_;
  VertexLayout layout_;
  BufferFiller<gpu::Node, GpuRecords> nodes_;
  TriangleFiller triangles_;
  BufferFiller<std::uint32_t> materials_;
  BufferFiller<glm::vec4> vertices_;
};

bool GpuMeshes::update(const SceneData& scene) {
  const std::vector<Mesh>& meshes = scene.meshes;
  entries_.resize(meshes.size());
  std::vector<std::size_t> changed;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    if (entries_[i].revision == meshes[i].revision) continue;
    changed.push_back(i);
    entries_[i] = {};
  }
  const bool tlas_fits = records_ && scene.instances.size() <= room_.instances;
  if (changed.empty() && tlas_fits) return false;

  std::vector<bvh::Bvh> built(changed.size());
  parallel_for(changed.size(), [&](std::size_t i) { built[i] = build_blas(meshes[changed[i]]); });
  Counts more;
  for (std::size_t i = 0; i < changed.size(); ++i) {
    more.triangles += built[i].order.size();
    more.nodes += built[i].nodes.size();
    more.vertices += meshes[changed[i]].positions.size();
    blas_builds_ += built[i].order.empty() ? 0 : 1;
  }
  if (!tlas_fits || VertexLayout(meshes).defines() != vertex_layout_ ||
      used_.triangles + more.triangles > room_.triangles ||
      used_.nodes + more.nodes > room_.nodes || used_.vertices + more.vertices > room_.vertices) {
    reallocate(scene, more);
  }

  Appender appender(*this, scene);
  for (std::size_t i = 0; i < changed.size(); ++i) {
    const Mesh& mesh = meshes[changed[i]];
    Entry& entry = entries_[changed[i]] = appender.add(mesh, std::move(built[i]));
    entry.opaque = std::ranges::all_of(mesh.materials, [&](std::uint32_t material) {
      return stops_all_light(scene.materials[material]);
    });
  }
  blas_depth_ = 0;
  for (const Entry& entry : entries_) blas_depth_ = std::max(blas_depth_, entry.depth);
  return true;
}

// Moves the meshes that are still there into new buffers, which have room for `more`.
void GpuMeshes::reallocate(const SceneData& scene, Counts more) {
  Counts room = more;
  room.instances = scene.instances.size();
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].order.empty()) continue;
    room.triangles += entries_[i].order.size();
    room.nodes += entries_[i].nodes;
    room.vertices += scene.meshes[i].positions.size();
  }
  const std::size_t most_texels = GpuRecords::most_texels();
  const std::size_t texels =
      gpu::RECORD_TEXELS * (room.triangles + room.nodes) + texels_per_instance * room.instances;
  if (texels > most_texels) {
    throw system_error(
        "the scene has {} triangles, and this OpenGL driver's buffer textures hold about {}",
        room.triangles, room.triangles * most_texels / texels / 100'000 * 100'000);
  }

  // A scene that has changed once will change again, so it gets spare room if the limits allow.
  vertex_layout_ = VertexLayout(scene.meshes).defines();
  const std::size_t vertex_texels = vertex_layout_["VERTEX_TEXELS"];
  const std::size_t in_one_page = most_texels / gpu::MOST_RECORD_PAGES;
  if (records_ && 2 * std::max(texels, vertex_texels * room.vertices) < in_one_page) {
    for (std::size_t* count : {&room.triangles, &room.nodes, &room.vertices, &room.instances}) {
      *count += *count / 2;
    }
  }

  GpuRecords old_records =
      std::exchange(records_, GpuRecords(gpu::RECORD_TEXELS * (room.triangles + room.nodes) +
                                         texels_per_instance * room.instances));
  materials_ = {GL_R32UI, room.triangles};
  vertices_ = {GL_RGBA32UI, vertex_texels * room.vertices};
  room_ = room;
  used_ = {};
  Appender appender(*this, scene);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (!entries_[i].order.empty()) appender.move(scene.meshes[i], old_records, entries_[i]);
  }
}

void GpuMeshes::mark_twins(const SceneData& scene, std::size_t mesh,
                           const std::vector<std::uint32_t>& twins) {
  Entry& entry = entries_[mesh];
  entry.twins.assign(twins.empty() ? 0 : scene.meshes[mesh].triangles.size(), false);
  for (const std::uint32_t triangle : twins) entry.twins[triangle] = true;
  TriangleFiller records(records_, entry.first_triangle);
  add_corners(scene.meshes[mesh], entry, records);
}

void GpuMeshes::define(gl::Defines& defines) const {
  defines.insert(vertex_layout_.begin(), vertex_layout_.end());
  records_.define(defines);
  const std::size_t links = room_.triangles + room_.nodes + 3 * room_.instances;
  defines.emplace("WIDE_LINKS", links > gpu::NARROW_LINKS);
}

void GpuMeshes::bind() const {
  records_.bind();
  materials_.bind(gpu::UNIT_TRIANGLE_MATERIALS);
  vertices_.bind(gpu::UNIT_VERTICES);
}

}  // namespace rayster
