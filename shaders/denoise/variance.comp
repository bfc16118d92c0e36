#version 450
#extension GL_GOOGLE_include_directive : require
// A pixel's few samples say little about their variance, and a single one nothing, so they are
// pooled with those of its neighbours on the same surface.

#include "denoise/stage.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  Tap center = tap_at(pixel);
  vec3 sums = vec3(0.0);  // of weights, brightness and its square
  for (int i = 0; i < 25; ++i) {
    ivec2 offset = ivec2(i % 5, i / 5) - 2;
    Tap other = tap_at(pixel + offset);
    float weight =
        offset == ivec2(0)
            ? 1.0
            : exp(-unlikeness(center, other, offset) - 0.4 * dot(vec2(offset), vec2(offset)));
    sums += weight * vec3(1.0, mean_of(other.light.rgb), other.light.a);
  }
  sums /= sums.x;
  float variance = max(sums.z - sums.y * sums.y, 0.0) / samples_at(pixel);
  imageStore(result, pixel, vec4(center.light.rgb, variance));
}
