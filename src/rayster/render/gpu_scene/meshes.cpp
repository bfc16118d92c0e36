#include "rayster/render/gpu_scene/meshes.hpp"

#include <algorithm>
#include <array>

#include "common/shared.h"
#include "rayster/base/error.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/render/gpu_scene/nodes.hpp"

namespace rayster {

namespace {

FloatBox box_of(const Mesh& mesh, std::size_t triangle) {
  FloatBox box;
  for (int corner = 0; corner < 3; ++corner)
    box.grow(mesh.positions[mesh.triangles[triangle][corner]]);
  return box;
}

bvh::Bvh build_blas(const Mesh& mesh) {
  std::vector<FloatBox> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) boxes[i] = box_of(mesh, i);
  return bvh::build(boxes);
}

// Fills a buffer from item `first` on, a piece at a time, so that no second copy of it is ever
// held.
template <typename Item>
class BufferFiller {
 public:
  explicit BufferFiller(gl::BufferTexture& target, std::size_t first = 0)
      : buffer_(target.buffer()), written_(first) {}
  BufferFiller(const BufferFiller&) = delete;
  BufferFiller& operator=(const BufferFiller&) = delete;
  ~BufferFiller() { flush(); }

  std::uint32_t count() const { return static_cast<std::uint32_t>(written_ + piece_.size()); }
  void add(const Item& item) {
    piece_.push_back(item);
    if (piece_.size() == piece_size) flush();
  }
  // Adds make(0) to make(count - 1), which are worked out on all cores.
  template <typename Make>
  void add_each(std::size_t count, Make make) {
    constexpr std::size_t run = 2048;
    for (std::size_t done = 0; done < count;) {
      const std::size_t start = piece_.size(), more = std::min(count - done, piece_size - start);
      piece_.resize(start + more);
      parallel_for((more + run - 1) / run, [&](std::size_t part) {
        for (std::size_t i = part * run; i < std::min((part + 1) * run, more); ++i) {
          piece_[start + i] = make(done + i);
        }
      });
      done += more;
      if (piece_.size() == piece_size) flush();
    }
  }

 private:
  static constexpr std::size_t piece_size = 1 << 16;

  void flush() {
    buffer_.write(piece_, written_);
    written_ += piece_.size();
    piece_.clear();
  }

  gl::Buffer& buffer_;
  std::vector<Item> piece_;
  std::size_t written_;
};

// Which attributes any mesh has. Each takes one texel of every vertex.
struct VertexLayout {
  bool normal = false, uv = false, tangent = false, color = false;

  explicit VertexLayout(const std::vector<Mesh>& meshes) {
    for (const Mesh& mesh : meshes) {
      normal |= !mesh.normals.empty();
      uv |= !mesh.uvs[0].empty() || !mesh.uvs[1].empty();
      tangent |= !mesh.tangents.empty();
      color |= !mesh.colors.empty();
    }
  }

  gl::Defines defines() const {
    int texels = 0;
    const auto next = [&](bool present) { return present ? texels++ : -1; };
    return {{"NORMAL_TEXEL", next(normal)},
            {"UV_TEXEL", next(uv)},
            {"TANGENT_TEXEL", next(tangent)},
            {"COLOR_TEXEL", next(color)},
            {"VERTEX_TEXELS", texels}};
  }

  void add_vertices(const Mesh& mesh, BufferFiller<glm::vec4>& texels) const {
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      const auto value = [i]<typename Value>(const std::vector<Value>& values, float absent) {
        return values.empty() ? Value(absent) : values[i];
      };
      if (normal) texels.add({value(mesh.normals, 0), 0});
      if (uv) texels.add({value(mesh.uvs[0], 0), value(mesh.uvs[1], 0)});
      if (tangent) texels.add(value(mesh.tangents, 0));
      if (color) texels.add(value(mesh.colors, 1));
    }
  }
};

}  // namespace

GpuMeshes::GpuMeshes(const SceneData& scene) {
  const std::vector<Mesh>& meshes = scene.meshes;
  std::vector<bvh::Bvh> hierarchies(meshes.size());
  parallel_for(meshes.size(), [&](std::size_t i) { hierarchies[i] = build_blas(meshes[i]); });

  std::size_t node_count = 0, vertex_count = 0;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    node_count += hierarchies[i].nodes.size();
    triangle_count_ += static_cast<std::uint32_t>(meshes[i].triangles.size());
    vertex_count += meshes[i].positions.size();
    blas_depth_ = std::max(blas_depth_, hierarchies[i].depth);
  }
  const VertexLayout layout(meshes);
  vertex_layout_ = layout.defines();
  const std::size_t links = triangle_count_ + node_count + 3 * scene.instances.size();
  if (links >= gpu::NO_LINK) {
    throw input_error("the scene's BVHs need {} records, and the most is {}", links, gpu::NO_LINK);
  }
  record_count_ = static_cast<std::uint32_t>(triangle_count_ + node_count);
  const std::size_t per_instance = 2 * gpu::RECORD_TEXELS + gpu::TLAS_INSTANCE_TEXELS;
  records_ = {GL_RGBA32UI, std::size_t{gpu::RECORD_TEXELS} * record_count_ +
                               per_instance * scene.instances.size()};
  materials_ = {GL_R32UI, triangle_count_};
  vertices_ = {GL_RGBA32UI, vertex_layout_["VERTEX_TEXELS"] * vertex_count};

  BufferFiller<gpu::Node> nodes(records_, triangle_count_);
  BufferFiller<std::array<gpu::Corner, 3>> triangles(records_);
  BufferFiller<std::uint32_t> materials(materials_);
  BufferFiller<glm::vec4> vertices(vertices_);
  std::uint32_t first_vertex = 0;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    const Mesh& mesh = meshes[i];
    bvh::Bvh hierarchy = std::move(hierarchies[i]);
    const PlacedBvh placed{hierarchy, nodes.count(), materials.count(),
                           [&](std::uint32_t triangle) { return box_of(mesh, triangle); }};
    nodes.add_each(hierarchy.nodes.size(),
                   [&](std::size_t node) { return packed_node(placed, node); });
    triangles.add_each(hierarchy.order.size(), [&](std::size_t place) {
      const auto corner = [&](int k) {
        const std::uint32_t vertex = mesh.triangles[hierarchy.order[place]][k];
        return gpu::Corner{mesh.positions[vertex], first_vertex + vertex};
      };
      return std::array{corner(0), corner(1), corner(2)};
    });
    for (const std::uint32_t triangle : hierarchy.order) materials.add(mesh.materials[triangle]);
    layout.add_vertices(mesh, vertices);
    first_vertex += static_cast<std::uint32_t>(mesh.positions.size());

    Entry& entry = entries_.emplace_back();
    if (hierarchy.order.empty()) continue;
    entry = {placed.first_node, hierarchy.nodes[0].box, placed.first_item,
             std::move(hierarchy.order)};
  }
}

void GpuMeshes::define(gl::Defines& defines) const {
  defines.insert(vertex_layout_.begin(), vertex_layout_.end());
}

void GpuMeshes::bind() const {
  records_.bind_image(gpu::IMAGE_RECORDS, GL_READ_ONLY);
  records_.bind(gpu::UNIT_CORNERS);
  materials_.bind(gpu::UNIT_TRIANGLE_MATERIALS);
  vertices_.bind(gpu::UNIT_VERTICES);
}

}  // namespace rayster
