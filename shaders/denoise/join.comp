#version 450
#extension GL_GOOGLE_include_directive : require
// The filtered light -> what the film would hold after one perfect sample.

#include "denoise/stage.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  Tap tap = tap_at(pixel);
  vec4 untouched = vec4(load_layer(pixel, GUIDE_SEEN).rgb, imageLoad(film, pixel).a);
  imageStore(result, pixel,
             vec4(tap.light.rgb * texture_at(pixel), 0.0) + untouched / samples_at(pixel));
}
