#version 450
#extension GL_GOOGLE_include_directive : require
// One rare, bright sample would come out of the filter as a patch of dots. A pixel may outshine all
// of its neighbours only if its own samples agree that it does.

#include "denoise/stage.glsl"

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  vec2 most = vec2(0.0);  // brightness, and mean square
  float usual = 0.0;
  for (int i = 0; i < 9; ++i) {
    ivec2 other = pixel + ivec2(i % 3, i / 3) - 1;
    vec4 light = tap_at(other).light;
    if (other == pixel || !in_tile(other)) continue;
    most = max(most, vec2(mean_of(light.rgb), light.a));
    usual += mean_of(light.rgb) / 8.0;
  }
  vec4 light = tap_at(pixel).light;
  float brightness = mean_of(light.rgb);
  float samples = samples_at(pixel);
  float error = samples > 1.0 ? sqrt(max(light.a - brightness * brightness, 0.0) / (samples - 1.0))
                              : brightness;
  float agreed = brightness - 3.0 * error;
  if (brightness > 1.5 * most.x && agreed < most.x) {
    light = vec4(light.rgb * (usual / brightness), min(light.a, most.y));
  }
  imageStore(result, pixel, light);
}
