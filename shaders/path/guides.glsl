// What the denoiser knows of each pixel besides its colour. Like the film, these hold sums over the
// samples, so their edges are as soft as the picture's.
#ifndef PATH_GUIDES_GLSL
#define PATH_GUIDES_GLSL

#include "path/features.glsl"

// Of the first surface that is neither a mirror nor clear glass. a: how many depths were added.
layout(binding = IMAGE_ALBEDO, rgba32f) uniform image2D albedo_sums;
// That surface's normal, and the depth of what the camera's ray met.
layout(binding = IMAGE_SHAPE, rgba32f) uniform image2D shape_sums;
// The lamps and the background that the camera sees directly. They have no noise to remove.
// a: how many samples went on from the first surface in one of several ways, by chance.
layout(binding = IMAGE_SEEN, rgba32f) uniform image2D seen_sums;

// One sample's part of each.
struct Guides {
  vec4 albedo;
  vec4 shape;
  vec4 seen;
};

const Guides NO_GUIDES = Guides(vec4(0.0), vec4(0.0), vec4(0.0));

void add_guides(ivec2 pixel, Guides guides) {
  if (GUIDES == 0 || guides == NO_GUIDES) return;
  imageStore(albedo_sums, pixel, imageLoad(albedo_sums, pixel) + guides.albedo);
  imageStore(shape_sums, pixel, imageLoad(shape_sums, pixel) + guides.shape);
  imageStore(seen_sums, pixel, imageLoad(seen_sums, pixel) + guides.seen);
}

#endif
