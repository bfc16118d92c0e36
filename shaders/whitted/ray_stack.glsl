// The rays that each pixel has yet to follow. A dispatch follows one of them for each pixel, which
// keeps it short however many bounces there are.
#ifndef RAY_STACK_GLSL
#define RAY_STACK_GLSL

#include "camera/pixel_ray.glsl"
#include "common/queue.glsl"
#include "material/media.glsl"

// 0: the dispatch covers the band and follows the camera's rays. 1: it follows a queue.
#ifndef QUEUED
#define QUEUED 1
#endif

// An image, since llvmpipe reads a storage block one lane and one word at a time.
layout(binding = IMAGE_RAYS, rgba32ui) restrict uniform uimageBuffer ray_texels;

// Level by level, so that the deep levels, which few pixels reach, stay out of the caches. The
// first is level -1, for sky_light.glsl.
int first_ray_texel(ivec2 pixel, int level) {
  return RAY_TEXELS *
         ((level + 1) * (pass.rows.y - pass.rows.x) * pass.tile_size.x + band_index(pixel));
}

void store_pending(ivec2 pixel, int level, PendingRay ray) {
  int at = first_ray_texel(pixel, level);
  imageStore(ray_texels, at, floatBitsToUint(vec4(ray.origin, ray.t_min)));
  imageStore(ray_texels, at + 1, floatBitsToUint(vec4(ray.direction, ray.t_max)));
  imageStore(ray_texels, at + 2, uvec4(floatBitsToUint(ray.throughput), ray.bounces));
  imageStore(ray_texels, at + 3, uvec4(floatBitsToUint(ray.miss_radiance), ray.layers));
  imageStore(ray_texels, at + 4,
             uvec4(floatBitsToUint(ray.cone), ray.crossed_instance, ray.crossed_triangle));
  if (HAS_SOLIDS != 0) imageStore(ray_texels, at + 5, ray.media);
}

PendingRay load_pending(ivec2 pixel, int level) {
  int at = first_ray_texel(pixel, level);
  vec4 from = uintBitsToFloat(imageLoad(ray_texels, at));
  vec4 along = uintBitsToFloat(imageLoad(ray_texels, at + 1));
  uvec4 weight = imageLoad(ray_texels, at + 2), miss = imageLoad(ray_texels, at + 3);
  uvec4 rest = imageLoad(ray_texels, at + 4);
  return PendingRay(from.xyz, from.w, along.xyz, along.w, uintBitsToFloat(weight.xyz), weight.w,
                    uintBitsToFloat(miss.xyz), miss.w, uintBitsToFloat(rest.xy), rest.z, rest.w,
                    HAS_SOLIDS != 0 ? imageLoad(ray_texels, at + 5) : NO_MEDIA);
}

// With FROM_EYE, the origins differ from the eye only by rounding.
Ray primary_ray(ivec2 pixel) {
  Ray ray = pixel_ray(pixel);
  if (FROM_EYE != 0) ray.origin = vec3(0.0);
  return ray;
}

PendingRay pending_from_camera(ivec2 pixel) {
  Ray ray = primary_ray(pixel);
  return PendingRay(ray.origin, ray.t_min, ray.direction, ray.t_max, vec3(1.0), 0u, vec3(0.0), 0u,
                    pixel_cone(pixel), NOTHING, NOTHING, NO_MEDIA);
}

// This invocation's pixel and ray, and how many more wait below that one. False if it has none.
bool take_ray(out ivec2 pixel, out PendingRay pending, out int waiting) {
#if QUEUED
  bool taken = take_queued_pixel(pixel, waiting);
  pending = load_pending(pixel, --waiting);
#else
  bool taken = take_band_pixel(pixel);
  pending = pending_from_camera(pixel);
  waiting = 0;
#endif
  return taken;
}

Ray ray_of(PendingRay pending) {
  return Ray(pending.origin, pending.direction, pending.t_min, pending.t_max);
}

#endif
