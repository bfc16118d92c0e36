// The path tracer's random numbers.
#ifndef PATH_RANDOM_GLSL
#define PATH_RANDOM_GLSL

#include "common/sobol.glsl"
#include "path/features.glsl"

// The camera, and then each surface that a path meets, has up to four pairs of numbers.
const uint FOR_PIXEL = 0u, FOR_LENS = 1u, FOR_WAVELENGTH = 2u;
const uint FOR_DIRECTION = 0u, FOR_REFRACTION = 1u, FOR_LIGHT = 2u, FOR_CHOICES = 3u;

vec2 path_random(ivec2 pixel, uint surfaces, uint purpose) {
  if (GUIDES != 0) return blue_noise(pixel, 4u * surfaces + purpose);
  return sobol_point(pass.sample_index, hash(pixel_hash(pixel) + 4u * surfaces + purpose));
}

#endif
