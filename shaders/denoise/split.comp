#version 450
#extension GL_GOOGLE_include_directive : require
// Sums -> means. Each dispatch writes one part of a Tap. The light's a is the mean square of the
// samples.

#include "denoise/stage.glsl"

#ifndef PART
#define PART PART_LIGHT
#endif

float depth_at(ivec2 pixel) {
  float count = in_tile(pixel) ? load_layer(pixel, GUIDE_ALBEDO).a : 0.0;
  return count > 0.0 ? load_layer(pixel, GUIDE_SHAPE).a / count : CAMERA_ENDLESS;
}

// The lesser change, since the other side may be beyond an edge.
float slope_along(ivec2 axis, ivec2 pixel, float depth) {
  float slope = min(abs(depth_at(pixel + axis) - depth), abs(depth_at(pixel - axis) - depth));
  return slope < 0.5 * CAMERA_ENDLESS ? slope : 0.0;
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  float samples = samples_at(pixel);
  vec3 light = (imageLoad(film, pixel).rgb - load_layer(pixel, GUIDE_SEEN).rgb) /
               (samples * texture_at(pixel));
  // The moments are of the light before the division.
  vec2 sums = imageLoad(moments, pixel).xy;
  float scale = sums.x > 0.0 ? mean_of(light) * samples / sums.x : 0.0;

  float depth = depth_at(pixel);
  float slope = slope_along(ivec2(1, 0), pixel, depth) + slope_along(ivec2(0, 1), pixel, depth);
  vec4 shape = vec4(unit_or(load_layer(pixel, GUIDE_SHAPE).xyz, vec3(0.0)), depth);
  imageStore(result, pixel,
             PART == PART_ALBEDO  ? vec4(albedo_at(pixel), slope)
             : PART == PART_SHAPE ? shape
                                  : vec4(light, sums.y / samples * scale * scale));
}
