// Soft shadows by a ratio estimator (Heitz et al. 2018, "Combining analytic direct illumination and
// stochastic shadows"). The light without shadows has no noise. Rays estimate which fraction of it
// arrives, and only that is filtered, so textures and highlights stay sharp.
//
//   whitted/sky*.comp, ground.comp   trace the rays and add up what they find
//   ratio.comp                       divides the sums
//   filter.comp                      blurs that in ever wider steps, as far as its noise allows
//   join_sky.comp, join_ground.comp  put it to use
#ifndef OCCLUSION_SUMS_GLSL
#define OCCLUSION_SUMS_GLSL

#include "common/layers.glsl"

// `shape` is x and y of the normal in view space, and the distance, all times the light's mean.
void add_unshadowed(ivec2 pixel, vec3 light, vec3 shape) {
  add_to_layer(pixel, LAYER_SKY, vec4(light, shape.z));
  add_to_layer(pixel, LAYER_EXPECTED, vec4(0.0, 0.0, 0.0, shape.x));
  add_to_layer(pixel, LAYER_ARRIVED, vec4(0.0, 0.0, 0.0, shape.y));
}

// `expected` is the light that the ray stands for, and `arrived` what it brought.
void add_shadow_ray(ivec2 pixel, vec3 expected, vec3 arrived) {
  add_to_layer(pixel, LAYER_EXPECTED, vec4(expected, 0.0));
  add_to_layer(pixel, LAYER_ARRIVED, vec4(arrived, 0.0));
}

#endif
