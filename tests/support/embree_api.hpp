// Embree 3 and Embree 4 behind one set of calls.
#pragma once

#if RAYSTER_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

namespace rayster::test {

#if RAYSTER_EMBREE_VERSION >= 4
inline void embree_intersect(RTCScene scene, RTCRayHit& query) {
  rtcIntersect1(scene, &query);
}

inline void embree_occluded(RTCScene scene, RTCRay& ray) {
  rtcOccluded1(scene, &ray);
}

inline void embree_intersect_coherent(const int* valid, RTCScene scene, RTCRayHit16& packet) {
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
  rtcIntersect16(valid, scene, &packet, &arguments);
}
#else
inline void embree_intersect(RTCScene scene, RTCRayHit& query) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene, &context, &query);
}

inline void embree_occluded(RTCScene scene, RTCRay& ray) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded1(scene, &context, &ray);
}

inline void embree_intersect_coherent(const int* valid, RTCScene scene, RTCRayHit16& packet) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  rtcIntersect16(valid, scene, &context, &packet);
}
#endif

}  // namespace rayster::test
