// Embree as one would set it up for speed: its default build, no robust mode, and instances only
// where they save much memory.
#pragma once

#include <vector>

#include "rayster/scene/scene_data.hpp"
#include "support/embree_api.hpp"

namespace rayster::bench {

class Peer {
 public:
  /// Its world has its origin at `eye`, as ours has.
  Peer(const SceneData& scene, const glm::dvec3& eye);
  Peer(const Peer&) = delete;
  Peer& operator=(const Peer&) = delete;
  ~Peer();

  /// Builds the TLAS anew, which is the only one if nothing is instanced.
  void build();

  /// rtcIntersect1 or rtcOccluded1 on all cores. `t` gets each hit's, 0 if occluded, -1 for a miss.
  void trace(const std::vector<RTCRay>& rays, bool occlusion, std::vector<float>& t) const;

  /// rtcIntersect16 in its coherent mode, on a square picture's rays in blocks of 4 x 4.
  void trace_packets(const std::vector<RTCRay>& rays, int side, std::vector<float>& t) const;

 private:
  RTCGeometry triangles_of(const Mesh& mesh, const glm::dmat4& placement);

  RTCDevice device_;
  RTCScene scene_ = nullptr;
  std::vector<RTCGeometry> parts_;
};

RTCRay peer_ray(glm::vec3 origin, glm::vec3 direction, float t_min, float t_max);

}  // namespace rayster::bench
