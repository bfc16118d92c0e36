// The denoiser: the spatial part of Schied et al. 2017, "Spatiotemporal variance-guided filtering".
//
//   moments.comp    after each sample, notes how much the samples differ
//   split.comp      takes out the area lights, the background and the albedo
//   despeckle.comp  dims the fireflies in the light that is left
//   variance.comp   estimates its noise
//   filter.comp     blurs it in ever wider steps, along surfaces and as far as its noise allows
//   join.comp       puts back what split.comp took out
#ifndef DENOISE_STAGE_GLSL
#define DENOISE_STAGE_GLSL

#include "common/group.glsl"
#include "path/guides.glsl"

layout(binding = IMAGE_FILM, rgba32f) readonly uniform image2D film;
// Of the brightness that is not seen directly: the samples' sum, and the sum of their squares.
layout(binding = IMAGE_MOMENTS, rg32f) uniform image2D moments;
layout(binding = IMAGE_OUTPUT, rgba32f) writeonly uniform image2D result;

layout(binding = UNIT_LIGHT) uniform sampler2D lights_so_far;  // a: the variance
layout(binding = UNIT_MEAN_ALBEDO) uniform sampler2D albedos;  // a: depth's change for each pixel
layout(binding = UNIT_MEAN_SHAPE) uniform sampler2D shapes;    // the normal, or 0; a: depth

vec3 albedo_at(ivec2 pixel) {
  return load_layer(pixel, GUIDE_ALBEDO).rgb / samples_at(pixel) + 0.01;
}

// What the light is divided by, which keeps textures out of the blur. Beyond glass the albedo has
// noise of its own, which multiplying would put back.
vec3 texture_at(ivec2 pixel) {
  return mix(albedo_at(pixel), vec3(1.0),
             saturate(load_layer(pixel, GUIDE_SEEN).a / samples_at(pixel)));
}

struct Tap {
  vec4 light;
  vec4 albedo;
  vec4 shape;
};

Tap tap_at(ivec2 pixel) {
  ivec2 inside = clamp(pixel, ivec2(0), pass.tile_size - 1);
  vec4 shape = texelFetch(shapes, inside, 0);
  return Tap(texelFetch(lights_so_far, inside, 0), texelFetch(albedos, inside, 0),
             inside == pixel ? shape : vec4(0.0));
}

// How unlike the surfaces at two pixels are, as the negative logarithm of a weight.
float unlikeness(Tap center, Tap other, ivec2 offset) {
  if (other.shape.xyz == vec3(0.0)) return 1e3;
  float turn = 1.0 - dot(center.shape.xyz, other.shape.xyz);
  float slope = center.albedo.a * length(vec2(offset)) + 1e-3 * abs(center.shape.a);
  float leap = abs(center.shape.a - other.shape.a) / max(slope, 1e-30);
  vec3 recolor = abs(center.albedo.rgb - other.albedo.rgb) / (center.albedo.rgb + other.albedo.rgb);
  return 12.0 * turn + 0.5 * leap + 2.0 * largest(recolor);
}

#endif
