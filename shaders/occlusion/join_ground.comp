#version 450
#extension GL_GOOGLE_include_directive : require
// Leaves the ground's shadows where light/background.glsl reads them, and the other layers empty.

#include "occlusion/tap.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  vec4 mattes = vec4(clamp(tap_at(pixel).visibility, 0.0, 1.0), 0.0);
  for (int layer = 0; layer < FILM_LAYERS; ++layer) {
    imageStore(film_layers, ivec3(pixel, layer), layer == LAYER_MATTES ? mattes : vec4(0.0));
  }
}
