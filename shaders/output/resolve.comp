#version 450
#extension GL_GOOGLE_include_directive : require
// The film's sums -> a picture for a display: mean, exposure, tone mapping and sRGB.

#include "common/group.glsl"
#include "common/layers.glsl"

#ifndef FILTERED
#define FILTERED 0  // the film holds means
#endif

layout(binding = IMAGE_FILM, rgba32f) readonly uniform image2D film;
layout(binding = IMAGE_OUTPUT, rgba8) writeonly uniform image2D picture;

// Khronos PBR Neutral: base colours stay as they are up to 0.8, and highlights fade to white.
vec3 neutral(vec3 color) {
  const float F90 = 0.04, KNEE = 0.8 - F90, DESATURATION = 0.15;
  float least = -largest(-color);
  color -= least < 2.0 * F90 ? least - least * least / (4.0 * F90) : F90;
  float peak = largest(color);
  if (peak <= KNEE) return color;
  float new_peak = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
  float kept = 1.0 / (DESATURATION * (peak - new_peak) + 1.0);
  return mix(vec3(new_peak), color * (new_peak / peak), kept);
}

// Narkowicz's (2016) curve fitted to the ACES reference transform.
vec3 aces(vec3 color) {
  vec3 x = min(0.6 * color, 1e4);
  return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
}

vec3 srgb_encoded(vec3 linear) {
  return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear,
             lessThan(linear, vec3(0.0031308)));
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  ivec2 on_film = pixel + pass.margin;
  vec4 mean = imageLoad(film, on_film) / (FILTERED != 0 ? 1.0 : samples_at(on_film));
  // The film's colour is premultiplied, and a PNG's is not.
  vec3 color = clamp(mean.rgb * pass.exposure, 0.0, 1e30);
  float alpha = saturate(1.0 - mean.a);
  color /= max(alpha, 1e-6);
  vec3 mapped = pass.tonemap == TONEMAP_NEUTRAL ? neutral(color)
                : pass.tonemap == TONEMAP_ACES  ? aces(color)
                                                : color;
  // An unlit material's colour is meant for a display as it is.
  float unlit = HAS_UNLIT != 0 ? load_layer(on_film, LAYER_MATTES).a / samples_at(on_film) : 0.0;
  color = mix(mapped, min(color, 1.0), saturate(unlit / max(alpha, 1e-6)));
  imageStore(picture, pixel, vec4(srgb_encoded(clamp(color, 0.0, 1.0)), alpha));
}
