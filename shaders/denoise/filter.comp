#version 450
#extension GL_GOOGLE_include_directive : require
// One step of the edge-avoiding a-trous filter (Dammertz et al. 2010): 5 x 5 taps, spread apart.

#include "denoise/stage.glsl"

// Light that differs by many standard deviations is a shadow or a highlight, not noise.
const float DEVIATIONS = 2.0;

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
    ivec2 offset = place * stage.step;
    Tap other = tap_at(pixel + offset);
    // Both variances count, so that a bright speck is shared out and not lost.
    float noise = DEVIATIONS * sqrt(center.light.a + other.light.a);
    float contrast = mean_of(abs(center.light.rgb - other.light.rgb)) / max(noise, 1e-30);
    float weight = spline(place.x) * spline(place.y);
    if (place != ivec2(0)) weight *= exp(-min(unlikeness(center, other, offset) + contrast, 80.0));
    sum += weight * vec4(other.light.rgb, weight * other.light.a);
    weights += weight;
  }
  imageStore(result, pixel, sum / vec4(vec3(weights), weights * weights));
}
