// Low-discrepancy numbers: the first two dimensions of Sobol's sequence, shuffled and
// Owen-scrambled anew for each pixel and purpose (Burley 2020, "Practical hash-based Owen
// scrambling"). Any 2^n samples of a pixel in a row, from a multiple of that, are evenly spread.
#ifndef SOBOL_GLSL
#define SOBOL_GLSL

#include "common/random.glsl"

const float BELOW_ONE = 1.0 - exp2(-24.0);

// Flips each bit by a hash of the bits below it, which is Owen's scramble with the digits reversed
// (Laine and Karras 2011, with the constants of Vegdahl 2021).
uint scrambled(uint x, uint seed) {
  x ^= x * 0x3d20adeau;
  x += seed;
  x *= seed >> 16 | 1u;
  x ^= x * 0x05526c56u;
  return x ^ x * 0x53a22864u;
}

// Multiplies by Pascal's triangle modulo 2, the second dimension's matrix. The first's is 1.
uint times_pascal(uint x) {
  x ^= x >> 1 & 0x55555555u;
  x ^= x >> 2 & 0x33333333u;
  x ^= x >> 4 & 0x0f0f0f0fu;
  x ^= x >> 8 & 0x00ff00ffu;
  return x ^ x >> 16;
}

vec2 sobol_point(uint index, uint seed) {
  uint shuffled = bitfieldReverse(scrambled(bitfieldReverse(index), seed));
  uint x_seed = hash(seed);
  return unit_square(bitfieldReverse(
      uvec2(scrambled(shuffled, x_seed), scrambled(times_pascal(shuffled), hash(x_seed)))));
}

uint spread_bits(uint x) {
  x = (x | x << 8) & 0x00ff00ffu;
  x = (x | x << 4) & 0x0f0f0f0fu;
  x = (x | x << 2) & 0x33333333u;
  return (x | x << 1) & 0x55555555u;
}

// All pixels share one sequence, along Morton's curve. So the samples of neighbours are evenly
// spread together, and their errors cancel under a filter (Ahmed and Wonka 2020, "Screen-space
// blue-noise diffusion of Monte Carlo sampling error via hierarchical ordering of pixels").
vec2 blue_noise(ivec2 pixel, uint purpose) {
  uvec2 place = uvec2(pixel + pass.tile_corner) & 0xffffu;
  uint order = spread_bits(place.x) | spread_bits(place.y) << 1;
  return sobol_point(order << pass.sample_bits | pass.sample_index,
                     hash(hash(pass.seed) + purpose));
}

// True with this chance. What is left of `random` is stretched to serve again, so that the samples
// that go either way stay evenly spread.
bool happens(float chance, inout float random) {
  bool happened = random < chance;
  random = (happened ? random : random - chance) / (happened ? chance : 1.0 - chance);
  random = min(random, BELOW_ONE);
  return happened;
}

// Whether the latest of a series replaces the one held, so that each ends up held in proportion to
// its weight.
bool replaces(float weight, inout float total, inout float random) {
  total += weight;
  return happens(weight > 0.0 ? weight / total : 0.0, random);
}

#endif
