#version 450
#extension GL_GOOGLE_include_directive : require
// The ray tracer's way to find the surface behind a pixel. raster.frag is the other.

#include "bvh/nearest_hit.glsl"
#include "whitted/store_hit.glsl"

// 1: it follows the camera's rays for the pixels that trace_beams.comp has queued.
#ifndef AFTER_BEAMS
#define AFTER_BEAMS 0
#endif

void main() {
  ivec2 pixel;
  PendingRay pending;
  int waiting;
#if AFTER_BEAMS
  if (!take_queued_pixel(pixel, waiting)) return;
  pending = pending_from_camera(pixel);
#else
  if (!take_ray(pixel, pending, waiting)) return;
#endif
  if (KEEPS_CAMERA_RAY && QUEUED == 0) store_pending(pixel, 0, pending);

  Ray ray = ray_of(pending);
  Hit crossed = Hit(pending.crossed_instance, pending.crossed_triangle, ray.t_min);
  store_hit(pixel, ray, nearest_hit(ray, crossed, pending.bounces == 0u));
  check_loop_budget();
}
