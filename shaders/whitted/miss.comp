#version 450
#extension GL_GOOGLE_include_directive : require
// Finishes the rays that hit nothing, and queues the others for shade.comp. Most reflections miss,
// and in that long shader they would only leave lanes idle.

#include "common/side_queue.glsl"
#include "light/background.glsl"
#include "whitted/sky_light.glsl"

#ifndef RASTERIZED
#define RASTERIZED 0
#endif

layout(binding = UNIT_HITS) uniform usampler2D hits;
layout(binding = IMAGE_FILM, rgba32f) uniform image2D film;

void main() {
  ivec2 pixel;
  PendingRay ray;
  int waiting;
  if (!take_ray(pixel, ray, waiting)) return;
  if (texelFetch(hits, pixel, 0).x != NOTHING) {
    // Where the camera's ray may go on, the tracer has stored the very one that it followed.
    if (QUEUED == 0 && (RASTERIZED != 0 || !HAS_SEE_THROUGH)) store_pending(pixel, 0, ray);
    if (QUEUED == 0 && SKY_SHADOWS != 0) clear_sky_light(pixel);
    queue_aside(pixel, waiting + 1);
    return;
  }
  vec4 seen = vec4(ray.miss_radiance, 0.0);
  if ((QUEUED == 0 || HAS_SEE_THROUGH) && ray.bounces == 0u)
    seen = background(pixel, ray.direction, ray.cone.y);
  imageStore(film, pixel,
             imageLoad(film, pixel) + vec4(ray.throughput, mean_of(ray.throughput)) * seen);
  if (waiting > 0) queue_pixel(pixel, waiting);
}
