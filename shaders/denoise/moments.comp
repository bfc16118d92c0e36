#version 450
#extension GL_GOOGLE_include_directive : require
// A sample reaches the film in many parts, so its size is what the film has gained since the last.

#include "denoise/stage.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  float sum = mean_of(imageLoad(film, pixel).rgb - load_layer(pixel, GUIDE_SEEN).rgb);
  vec2 before = imageLoad(moments, pixel).xy;
  float latest = min(sum - before.x, 1e15);
  imageStore(moments, pixel, vec4(sum, before.y + latest * latest, 0.0, 0.0));
}
