#include "peer.hpp"

#include <algorithm>
#include <array>

#include "rayster/base/parallel.hpp"

namespace rayster::bench {

namespace {

void set_lane(RTCRay16& packet, int lane, const RTCRay& ray) {
  packet.org_x[lane] = ray.org_x;
  packet.org_y[lane] = ray.org_y;
  packet.org_z[lane] = ray.org_z;
  packet.dir_x[lane] = ray.dir_x;
  packet.dir_y[lane] = ray.dir_y;
  packet.dir_z[lane] = ray.dir_z;
  packet.tnear[lane] = ray.tnear;
  packet.tfar[lane] = ray.tfar;
  packet.time[lane] = ray.time;
  packet.mask[lane] = ray.mask;
  packet.flags[lane] = ray.flags;
}

}  // namespace

Peer::Peer(const SceneData& scene, const glm::dvec3& eye) : device_(rtcNewDevice(nullptr)) {
  const bool instanced = scene.instances.size() > 1000;
  std::vector<RTCScene> meshes;
  for (std::size_t i = 0; instanced && i < scene.meshes.size(); ++i) {
    RTCGeometry triangles = triangles_of(scene.meshes[i], glm::dmat4(1));
    rtcAttachGeometry(meshes.emplace_back(rtcNewScene(device_)), triangles);
    rtcReleaseGeometry(triangles);
    rtcCommitScene(meshes.back());
  }
  for (const Instance& instance : scene.instances) {
    glm::dmat4 placement = instance.world_from_object;
    placement[3] -= glm::dvec4(eye, 0);
    if (!instanced) {
      parts_.push_back(triangles_of(scene.meshes[instance.mesh], placement));
      continue;
    }
    const glm::mat4 floats(placement);
    RTCGeometry part = parts_.emplace_back(rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_INSTANCE));
    rtcSetGeometryInstancedScene(part, meshes[instance.mesh]);
    rtcSetGeometryTransform(part, 0, RTC_FORMAT_FLOAT4X4_COLUMN_MAJOR, &floats);
    rtcCommitGeometry(part);
  }
  std::ranges::for_each(meshes, rtcReleaseScene);
  build();
}

Peer::~Peer() {
  std::ranges::for_each(parts_, rtcReleaseGeometry);
  rtcReleaseScene(scene_);
  rtcReleaseDevice(device_);
}

RTCGeometry Peer::triangles_of(const Mesh& mesh, const glm::dmat4& placement) {
  RTCGeometry geometry = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_TRIANGLE);
  const auto buffer = [&](RTCBufferType type, RTCFormat format, std::size_t count) {
    return rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(glm::vec3), count);
  };
  void* positions = buffer(RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, mesh.positions.size());
  void* indices = buffer(RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, mesh.triangles.size());
  std::ranges::transform(
      mesh.positions, static_cast<glm::vec3*>(positions),
      [&](glm::vec3 position) { return glm::vec3(placement * glm::dvec4(position, 1)); });
  std::ranges::copy(mesh.triangles, static_cast<glm::uvec3*>(indices));
  rtcCommitGeometry(geometry);
  return geometry;
}

void Peer::build() {
  if (scene_ != nullptr) rtcReleaseScene(scene_);
  scene_ = rtcNewScene(device_);
  for (RTCGeometry part : parts_) rtcAttachGeometry(scene_, part);
  rtcCommitScene(scene_);
}

void Peer::trace(const std::vector<RTCRay>& rays, bool occlusion, std::vector<float>& t) const {
  constexpr std::size_t run = 4096;
  t.resize(rays.size());
  parallel_for((rays.size() + run - 1) / run, [&](std::size_t part) {
    for (std::size_t i = part * run; i < std::min((part + 1) * run, rays.size()); ++i) {
      RTCRayHit query{.ray = rays[i], .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
      if (occlusion) {
        test::embree_occluded(scene_, query.ray);
        t[i] = query.ray.tfar < 0 ? 0 : -1;
      } else {
        test::embree_intersect(scene_, query);
        t[i] = query.hit.geomID != RTC_INVALID_GEOMETRY_ID ? query.ray.tfar : -1;
      }
    }
  });
}

void Peer::trace_packets(const std::vector<RTCRay>& rays, int side, std::vector<float>& t) const {
  t.resize(rays.size());
  parallel_for(side / 4, [&](std::size_t row) {
    alignas(64) std::array<int, 16> valid{};
    valid.fill(-1);
    for (int column = 0; column < side; column += 4) {
      const auto index = [&](int lane) { return (4 * row + lane / 4) * side + column + lane % 4; };
      RTCRayHit16 query;
      for (int lane = 0; lane < 16; ++lane) {
        set_lane(query.ray, lane, rays[index(lane)]);
        query.hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
      }
      test::embree_intersect_coherent(valid.data(), scene_, query);
      for (int lane = 0; lane < 16; ++lane) {
        t[index(lane)] =
            query.hit.geomID[lane] != RTC_INVALID_GEOMETRY_ID ? query.ray.tfar[lane] : -1;
      }
    }
  });
}

RTCRay peer_ray(glm::vec3 origin, glm::vec3 direction, float t_min, float t_max) {
  return {origin.x,    origin.y, origin.z, t_min, direction.x, direction.y,
          direction.z, 0,        t_max,    ~0U,   0,           0};
}

}  // namespace rayster::bench
