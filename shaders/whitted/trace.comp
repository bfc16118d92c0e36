#version 450
#extension GL_GOOGLE_include_directive : require
// The ray tracer's way to find the surface behind a pixel. raster.frag is the other.

#include "bvh/nearest_hit.glsl"
#include "common/status.glsl"
#include "whitted/ray_stack.glsl"

// Instance, triangle, t, and depth along the camera's axis.
layout(binding = IMAGE_OUTPUT, rgba32ui) writeonly uniform uimage2D hits;

void main() {
  ivec2 pixel;
  PendingRay pending;
  int waiting;
  if (!take_ray(pixel, pending, waiting)) return;

  // shade.comp may send this ray on, and could round it differently if it made it again.
  if (HAS_SEE_THROUGH && QUEUED == 0 && AOV_PASS == 0) store_pending(pixel, 0, pending);

  Ray ray = ray_of(pending);
  Hit crossed = Hit(pending.crossed_instance, pending.crossed_triangle, ray.t_min);
  Hit hit = nearest_hit(ray, crossed, pending.bounces == 0u);

  float depth = 0.0;
  if (AOV_PASS != 0 && hit.instance != NOTHING) {
    double t = refined_t(ray, hit);
    hit.t = float(t);
    depth =
        float(linear_depth(pass.camera, ray.origin) + t * linear_depth(pass.camera, ray.direction));
  }
  imageStore(hits, pixel, uvec4(hit.instance, hit.triangle, floatBitsToUint(vec2(hit.t, depth))));
  check_loop_budget();
}
