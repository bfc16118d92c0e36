#include "rayster/render/gpu_scene/instances.hpp"

#include <algorithm>

#include "rayster/render/gpu_scene/nodes.hpp"

namespace rayster {

namespace {

gpu::Affine rows_of(const glm::dmat3& linear, const glm::dvec3& translation) {
  const glm::dmat3 rows = glm::transpose(linear);
  return {glm::dvec4(rows[0], translation.x), glm::dvec4(rows[1], translation.y),
          glm::dvec4(rows[2], translation.z)};
}

}  // namespace

GpuInstances::GpuInstances(const SceneData& scene, GpuMeshes& meshes)
    : scene_(scene), meshes_(meshes) {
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
  tlas_ = bvh::build(boxes);
  instances_ = {GL_RGBA32UI, gpu::INSTANCE_TEXELS * sources_.size()};

  header_ = {meshes.first_node(), meshes.first_tlas_node(),
             static_cast<std::uint32_t>(meshes.first_tlas_node() + tlas_.nodes.size())};
  header_.root = sources_.empty()       ? gpu::NO_LINK
                 : sources_.size() == 1 ? header_.tlas_instances
                                        : header_.tlas_nodes;
  header_block_ = gl::Buffer(sizeof(header_));
}

FloatBox GpuInstances::box_about(std::uint32_t instance, const glm::dvec3& origin) const {
  const Instance& source = scene_.instances[sources_[instance]];
  const FloatBox& tight = meshes_.entry(source.mesh).box;
  const FloatBox local = padded({tight.low, tight.high});
  glm::dmat4 matrix = source.world_from_object;
  matrix[3] -= glm::dvec4(origin, 0);
  const glm::dmat3 linear(matrix);
  const glm::dvec3 growth = absolute(linear) * absolute(glm::inverse(linear)) * glm::dvec3(1);
  return padded(transformed(matrix, {local.low, local.high}), largest(growth));
}

void GpuInstances::place(const glm::dvec3& eye) {
  std::vector<gpu::Instance> instances(sources_.size());
  std::vector<gpu::TlasInstance> tlas_instances;
  tlas_instances.reserve(sources_.size());
  for (const std::uint32_t index : tlas_.order) {
    const Instance& source = scene_.instances[sources_[index]];
    const glm::dmat3 linear(source.world_from_object);
    const glm::dmat3 inverse = glm::inverse(linear);
    const glm::dvec3 offset = glm::dvec3(source.world_from_object[3]) - eye;
    const bool opaque = source.material ? stops_all_light(scene_.materials[*source.material])
                                        : meshes_.entry(source.mesh).opaque;
    instances[index] = {.material = source.material.value_or(gpu::NOTHING),
                        .mirrored = glm::determinant(linear) < 0,
                        .object_from_world = rows_of(inverse, inverse * -offset),
                        .world_from_object = rows_of(linear, offset),
                        .translation_low = {rounding_error(offset), 0}};
    tlas_instances.push_back(
        {meshes_.entry(source.mesh).root, index, opaque, 0, instances[index].object_from_world});
  }
  instances_.buffer().write(instances);
  meshes_.records().write_bytes(tlas_instances.data(), header_.tlas_instances * sizeof(gpu::Node),
                                tlas_instances.size() * sizeof(gpu::TlasInstance));
  refit_tlas(eye);
}

void GpuInstances::refit_tlas(const glm::dvec3& eye) {
  std::vector<FloatBox> boxes(sources_.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) boxes[i] = box_about(i, eye);
  const PlacedBvh placed{tlas_, header_.tlas_nodes, header_.tlas_instances,
                         [&](std::uint32_t i) { return boxes[i]; }};
  // Backwards, so that each node's children are done before it.
  std::vector<gpu::Node> nodes(tlas_.nodes.size());
  for (std::size_t i = nodes.size(); i-- > 0;) {
    bvh::Node& node = tlas_.nodes[i];
    node.box = {};
    for (std::uint32_t child = node.first; child < node.first + node.count; ++child) {
      node.box.grow(node.leaf ? boxes[tlas_.order[child]] : tlas_.nodes[child].box);
    }
    nodes[i] = packed_node(placed, i);
  }
  meshes_.records().write_bytes(nodes.data(), header_.tlas_nodes * sizeof(gpu::Node),
                                nodes.size() * sizeof(gpu::Node));
  if (!nodes.empty())
    header_.reach = static_cast<float>(
        largest(padded({tlas_.nodes[0].box.low, tlas_.nodes[0].box.high}).reach()));
  header_block_.set(header_);
}

TriangleId GpuInstances::identify(std::uint32_t instance, std::uint32_t triangle) const {
  if (instance == gpu::NOTHING) return {};
  const GpuMeshes::Entry& mesh = meshes_.entry(scene_.instances[sources_[instance]].mesh);
  return {sources_[instance], mesh.order[triangle - mesh.first_triangle]};
}

void GpuInstances::define(gl::Defines& defines) const {
  // An entry for each level, one that marks the end and one that is written and not kept. Rounding
  // up lets more scenes share a shader in the driver's cache.
  defines.emplace("STACK_SIZE", (tlas_.depth + meshes_.blas_depth() + 2 + 15) / 16 * 16);
  defines.emplace("MANY_INSTANCES", sources_.size() > 1);
}

void GpuInstances::bind() const {
  instances_.bind(gpu::UNIT_INSTANCES);
  header_block_.bind_uniform(gpu::UNIFORM_ACCEL);
}

}  // namespace rayster
