#version 450
#extension GL_GOOGLE_include_directive : require
// One ray asks whether the environment's light on a sample arrives. If something is in its way,
// sky_bounce.comp takes over.

#include "bvh/traverse.glsl"
#include "occlusion/sums.glsl"
#include "whitted/sky_light.glsl"

#ifndef TRACES
#define TRACES 1  // 0: the sample's light only waits for what the others find
#endif

// Of a blocked direction's brightness over the open sky's. It only steers the sampling.
const float USUAL_BOUNCE = 0.5;

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  SkyLight sky = load_sky_light(pixel);
  float weight = mean_of(sky.total);
  if (!(weight > 0.0)) return;
  add_unshadowed(pixel, sky.total, sky.shape);
  if (TRACES == 0) return;

  SkySample drawn = sample_sky(sky.lobe, USUAL_BOUNCE, blue_noise(pixel, FOR_SKY_DIRECTION),
                               blue_noise(pixel, FOR_SKY_CHOICES).x);
  drawn.weight *= weight;
  Hit hit = traverse(Ray(sky.origin, drawn.direction, 0.0, CAMERA_ENDLESS), NO_HIT, false);
  if (hit.instance == NOTHING) {
    add_shadow_ray(pixel, drawn.weight * drawn.radiance, drawn.weight * drawn.radiance);
  } else {
    store_blocked_ray(pixel, BlockedRay(sky.origin, drawn, hit, mean_of(sky.lobe.radiance)));
    queue_pixel(pixel, 0);
  }
  check_loop_budget();
}
