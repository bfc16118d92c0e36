#version 450
#extension GL_GOOGLE_include_directive : require
// One step of the edge-avoiding a-trous filter (Dammertz et al. 2010): 5 x 5 taps, spread apart.

#include "denoise/stage.glsl"

// Light that differs by many standard deviations is a shadow or a highlight, not noise.
const float DEVIATIONS = 3.0;
// A step averages over four times the area of the last. Its taps have shared their samples in the
// steps before, so the variance falls by little more than that, and not as for independent ones.
const float LEAST_VARIANCE_LEFT = 0.12;

float spline(int tap) {
  return tap == 0 ? 6.0 : abs(tap) == 1 ? 4.0 : 1.0;
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  Tap center = tap_at(pixel);
  vec4 sum = vec4(0.0);
  float weights = 0.0;
  for (int i = 0; i < 25; ++i) {
    ivec2 place = ivec2(i % 5, i / 5) - 2;
    ivec2 offset = place * pass.filter_step;
    Tap other = tap_at(pixel + offset);
    // Both variances count, so that a bright speck is shared out and not lost.
    float variance = max(center.light.a + other.light.a, 1e-30);
    float change = mean_of(abs(center.light.rgb - other.light.rgb));
    // What noise alone would give costs nothing (Rousselle et al. 2012). If it did, each pixel
    // would favour those that err as it does, and they would gather into blotches.
    float contrast = max(change * change / variance - 1.0, 0.0) / (DEVIATIONS * DEVIATIONS);
    float weight = spline(place.x) * spline(place.y);
    if (place != ivec2(0)) weight *= exp(-min(unlikeness(center, other, offset) + contrast, 80.0));
    sum += weight * vec4(other.light.rgb, weight * other.light.a);
    weights += weight;
  }
  sum /= vec4(vec3(weights), weights * weights);
  if (pass.filter_step > 1) sum.a = max(sum.a, LEAST_VARIANCE_LEFT * center.light.a);
  imageStore(result, pixel, sum);
}
