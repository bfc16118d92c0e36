#include "rayster/render/upload/instances.hpp"

#include <algorithm>

#include "rayster/render/upload/links.hpp"

namespace rayster {

namespace {

bool stops_all_light(const Material& material) {
  return material.alpha_mode == AlphaMode::opaque && material.transmission == 0;
}

gpu::Affine rows_of(const glm::dmat3& linear, const glm::dvec3& translation) {
  const glm::dmat3 rows = glm::transpose(linear);
  return {glm::dvec4(rows[0], translation.x), glm::dvec4(rows[1], translation.y),
          glm::dvec4(rows[2], translation.z)};
}

}  // namespace

GpuInstances::GpuInstances(const Scene& scene, const GpuMeshes& meshes)
    : scene_(scene), meshes_(meshes) {
  for (const Mesh& mesh : scene.meshes) {
    opaque_meshes_.push_back(std::ranges::all_of(
        mesh.materials, [&](std::uint32_t i) { return stops_all_light(scene.materials[i]); }));
  }
  for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
    if (!meshes.entry(scene.instances[i].mesh).order.empty()) sources_.push_back(i);
  }
  std::ranges::stable_sort(sources_, {}, [&](std::uint32_t i) { return scene.instances[i].mesh; });

  Box origins;
  for (std::uint32_t i = 0; i < sources_.size(); ++i) {
    const Instance& instance = scene.instances[sources_[i]];
    const GpuMeshes::Entry& mesh = meshes.entry(instance.mesh);
    if (batches_.empty() || batches_.back().first_triangle != mesh.first_triangle) {
      batches_.push_back(
          {i, 0, mesh.first_triangle, static_cast<std::uint32_t>(mesh.order.size())});
    }
    ++batches_.back().instances;
    origins.grow(glm::dvec3(instance.world_from_object[3]));
  }

  std::vector<FloatBox> boxes;
  for (std::uint32_t i = 0; i < sources_.size(); ++i)
    boxes.push_back(box_about(i, origins.center()));
  tree_ = bvh::build(boxes, 1);
  instances_ = {GL_RGBA32UI, gpu::INSTANCE_TEXELS * sources_.size()};
  nodes_ = {GL_RGBA32UI, 4 * tree_.nodes.size()};
}

FloatBox GpuInstances::box_about(std::uint32_t instance, const glm::dvec3& origin) const {
  const Instance& source = scene_.instances[sources_[instance]];
  const FloatBox& local = meshes_.entry(source.mesh).box;
  glm::dmat4 matrix = source.world_from_object;
  matrix[3] -= glm::dvec4(origin, 0);
  const glm::dmat3 linear(matrix);
  const glm::dvec3 growth = absolute(linear) * absolute(glm::inverse(linear)) * glm::dvec3(1);
  return padded(transformed(matrix, {local.low, local.high}), largest(growth));
}

int GpuInstances::link_of(const bvh::Child& child) const {
  return child.count > 0 ? leaf_link(tree_.order[child.index], 1) : static_cast<int>(child.index);
}

int GpuInstances::root() const {
  return sources_.empty() ? gpu::NO_LINK : link_of(tree_.root);
}

void GpuInstances::place(const glm::dvec3& eye) {
  std::vector<gpu::Instance> instances;
  instances.reserve(sources_.size());
  for (const std::uint32_t index : sources_) {
    const Instance& source = scene_.instances[index];
    const glm::dmat3 linear(source.world_from_object);
    const glm::dmat3 inverse = glm::inverse(linear);
    const glm::dvec3 offset = glm::dvec3(source.world_from_object[3]) - eye;
    const bool opaque = source.material ? stops_all_light(scene_.materials[*source.material])
                                        : opaque_meshes_[source.mesh];
    instances.push_back({meshes_.entry(source.mesh).root, source.material.value_or(gpu::NOTHING),
                         opaque, glm::determinant(linear) < 0, rows_of(inverse, inverse * -offset),
                         rows_of(linear, offset)});
  }
  instances_.buffer().write(instances);

  // Backwards, so that each node's children are done before it.
  std::vector<gpu::NodeChild> children(2 * tree_.nodes.size());
  for (std::size_t i = children.size(); i-- > 0;) {
    const bvh::Child& child = tree_.nodes[i / 2][i % 2];
    FloatBox box;
    if (child.count > 0) {
      box = box_about(tree_.order[child.index], eye);
    } else {
      for (const gpu::NodeChild& below : std::span(children).subspan(2 * child.index, 2)) {
        box.grow(FloatBox{below.low, below.high});
      }
    }
    children[i] = {box.low, link_of(child), box.high, 0};
  }
  nodes_.buffer().write(children);
}

TriangleId GpuInstances::identify(std::uint32_t instance, std::uint32_t triangle) const {
  if (instance == gpu::NOTHING) return {};
  const GpuMeshes::Entry& mesh = meshes_.entry(scene_.instances[sources_[instance]].mesh);
  return {sources_[instance], mesh.order[triangle - mesh.first_triangle]};
}

void GpuInstances::define(gl::Defines& defines) const {
  // Each tree pushes one link for each level and one to mark its end. Rounding up lets more scenes
  // share a shader in the driver's cache.
  defines.emplace("STACK_SIZE", (tree_.depth + meshes_.tree_depth() + 2 + 15) / 16 * 16);
}

void GpuInstances::bind() const {
  instances_.bind(gpu::UNIT_INSTANCES);
  nodes_.bind(gpu::UNIT_TOP_NODES);
}

}  // namespace rayster
