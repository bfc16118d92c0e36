#version 450
#extension GL_GOOGLE_include_directive : require
// The film and the shadowed environment -> the mean of their samples.

#include "occlusion/tap.glsl"

layout(binding = IMAGE_FILM, rgba32f) readonly uniform image2D film;
layout(binding = IMAGE_OUTPUT, rgba32f) writeonly uniform image2D result;

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  vec3 sky = load_layer(pixel, LAYER_SKY).rgb * max(tap_at(pixel).visibility, 0.0);
  imageStore(result, pixel, (imageLoad(film, pixel) + vec4(sky, 0.0)) / samples_at(pixel));
}
