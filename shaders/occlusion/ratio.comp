#version 450
#extension GL_GOOGLE_include_directive : require
// The sums of sums.glsl -> the filter's first taps.

#include "occlusion/tap.glsl"

layout(binding = IMAGE_OUTPUT, rgba32ui) writeonly uniform uimage2D result;

float distance_at(ivec2 pixel) {
  vec4 sky = load_layer(pixel, LAYER_SKY);
  return mean_of(sky.rgb) > 0.0 ? sky.a / mean_of(sky.rgb) : CAMERA_ENDLESS;
}

// The lesser change, since the other side may be beyond an edge.
float slope_along(ivec2 axis, ivec2 pixel, float here) {
  float slope = min(abs(distance_at(pixel + axis) - here), abs(distance_at(pixel - axis) - here));
  return slope < here ? slope / here : 0.0;
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  float weight = mean_of(load_layer(pixel, LAYER_SKY).rgb);
  if (!(weight > 0.0)) {
    imageStore(result, pixel, packed_tap(Tap(vec3(1.0), 0.0, vec2(0.0), 0.0, 0.0)));
    return;
  }
  vec4 expected = load_layer(pixel, LAYER_EXPECTED) / weight;
  vec4 arrived = load_layer(pixel, LAYER_ARRIVED) / weight;
  float here = distance_at(pixel);
  // With the expected light as the weight, the filter gives the ratio of its taps' sums.
  Tap tap =
      Tap(min(arrived.rgb / max(expected.rgb, 1e-20), 1e4),
          clamp(mean_of(expected.rgb), 1e-3, 50.0), vec2(expected.a, arrived.a),
          slope_along(ivec2(1, 0), pixel, here) + slope_along(ivec2(0, 1), pixel, here), here);
  imageStore(result, pixel, packed_tap(tap));
}
