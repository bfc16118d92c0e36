// The film's layers: what each pixel gathers beside its radiance. They are one image, since OpenGL
// promises a shader only 8 images and storage blocks.
#ifndef LAYERS_GLSL
#define LAYERS_GLSL

#include "common/pass.glsl"

layout(binding = IMAGE_LAYERS, rgba32f) uniform image2DArray film_layers;

vec4 load_layer(ivec2 pixel, int layer) {
  return imageLoad(film_layers, ivec3(pixel, layer));
}

void add_to_layer(ivec2 pixel, int layer, vec4 part) {
  imageStore(film_layers, ivec3(pixel, layer), load_layer(pixel, layer) + part);
}

// `fraction` of the pixel's sample shows an unlit material.
void add_unlit(ivec2 pixel, float fraction) {
  add_to_layer(pixel, LAYER_MATTES, vec4(0.0, 0.0, 0.0, fraction));
}

// For the shaders that read the sums.
float samples_at(ivec2 pixel) {
  return float(max(pass.samples_done + int(pixel.y < pass.rows_ahead), 1));
}

bool in_tile(ivec2 pixel) {
  return all(greaterThanEqual(pixel, ivec2(0))) && all(lessThan(pixel, pass.tile_size));
}

#endif
