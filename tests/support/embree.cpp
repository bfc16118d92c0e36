#include "support/embree.hpp"

#include <algorithm>

#include <glm/geometric.hpp>
#include "support/embree_api.hpp"

namespace rayster::test {

Embree::Embree(const SceneData& scene)
    : device_(rtcNewDevice(nullptr)), scene_(rtcNewScene(device_)) {
  rtcSetSceneFlags(scene_, RTC_SCENE_FLAG_ROBUST);
  for (unsigned i = 0; i < scene.instances.size(); ++i) {
    const Instance& instance = scene.instances[i];
    const Mesh& mesh = scene.meshes[instance.mesh];
    RTCGeometry geometry = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_TRIANGLE);
    auto* positions = static_cast<glm::vec3*>(
        rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                sizeof(glm::vec3), mesh.positions.size()));
    std::ranges::transform(mesh.positions, positions, [&](glm::vec3 position) {
      return glm::vec3(instance.world_from_object * glm::dvec4(position, 1));
    });
    std::ranges::copy(mesh.triangles, static_cast<glm::uvec3*>(rtcSetNewGeometryBuffer(
                                          geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                          sizeof(glm::uvec3), mesh.triangles.size())));
    rtcCommitGeometry(geometry);
    rtcAttachGeometryByID(scene_, geometry, i);
    rtcReleaseGeometry(geometry);
  }
  rtcCommitScene(scene_);
}

Embree::~Embree() {
  rtcReleaseScene(scene_);
  rtcReleaseDevice(device_);
}

std::optional<Embree::Hit> Embree::trace(const glm::dvec3& origin, const glm::dvec3& direction,
                                         double t_min, double t_max) const {
  const glm::vec3 from(origin), along(direction);
  RTCRayHit query{.ray = {from.x, from.y, from.z, static_cast<float>(t_min), along.x, along.y,
                          along.z, 0, static_cast<float>(t_max), ~0U, 0, 0},
                  .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
  embree_intersect(scene_, query);
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  const glm::dvec3 normal(query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z);
  return Hit{{query.hit.geomID, query.hit.primID},
             query.ray.tfar,
             std::abs(glm::dot(glm::normalize(normal), glm::normalize(direction)))};
}

}  // namespace rayster::test
