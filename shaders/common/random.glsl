// Repeatable randomness: the same pixel, sample and seed always give the same numbers.
#ifndef RANDOM_GLSL
#define RANDOM_GLSL

#include "common/pass.glsl"

// One step of a permuted congruential generator (O'Neill 2014; as a hash, Jarzynski and Olano
// 2020).
uint hash(uint x) {
  x = x * 747796405u + 2891336453u;
  x = (x >> (x >> 28) + 4u ^ x) * 277803737u;
  return x >> 22 ^ x;
}

// It depends on the place in the whole picture, so that tiles do not show.
uint pixel_hash(ivec2 pixel) {
  uvec2 place = uvec2(pixel + pass.tile_corner);
  return hash(place.x + (place.y << 16) ^ hash(pass.seed));
}

vec2 unit_square(uvec2 bits) {
  return vec2(bits >> 8) * exp2(-24.0);
}

// A pixel's samples fill the square evenly, in steps of the plastic number's powers (Roberts 2018),
// from a start that depends on the pixel and on `purpose`.
vec2 even_random(ivec2 pixel, uint purpose) {
  uint start = hash(pixel_hash(pixel) + purpose);
  return unit_square(uvec2(start, hash(start)) +
                     pass.sample_index * uvec2(3242174889u, 2447445414u));
}

#endif
