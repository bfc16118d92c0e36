// The rays that each pixel has yet to follow. A dispatch follows one of them for each pixel, which
// keeps it short however many bounces there are.
#ifndef RAY_STACK_GLSL
#define RAY_STACK_GLSL

#include "pixel_ray.glsl"
#include "queue.glsl"

// 0: the dispatch covers the band and follows the camera's rays. 1: it follows a queue.
#ifndef QUEUED
#define QUEUED 1
#endif

layout(std430, binding = STORAGE_RAYS) buffer RayBlock {
  PendingRay pending_rays[];
};

// Level by level, so that the deep levels, which few pixels reach, stay out of the caches.
int stack_index(ivec2 pixel, int level) {
  return level * (pass.rows.y - pass.rows.x) * pass.tile_size.x + band_index(pixel);
}

// This invocation's pixel and ray, and how many more wait below that one. False if it has none.
bool take_ray(out ivec2 pixel, out PendingRay pending, out int waiting) {
#if QUEUED
  bool taken = take_queued_pixel(pixel, waiting);
  pending = pending_rays[stack_index(pixel, --waiting)];
#else
  bool taken = take_band_pixel(pixel);
  Ray ray = pixel_ray(pixel);
  pending = PendingRay(ray.origin, ray.t_min, ray.direction, ray.t_max, vec3(1.0), 0u, vec3(0.0),
                       0u, pixel_cone(pixel), NOTHING, NOTHING);
  waiting = 0;
#endif
  return taken;
}

Ray ray_of(PendingRay pending) {
  return Ray(pending.origin, pending.direction, pending.t_min, pending.t_max);
}

#endif
