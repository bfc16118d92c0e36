// What the denoiser knows of each pixel besides its colour. Like the film, these hold sums over the
// samples, so their edges are as soft as the picture's.
#ifndef PATH_GUIDES_GLSL
#define PATH_GUIDES_GLSL

#include "common/layers.glsl"
#include "path/features.glsl"

// One sample's part of each.
struct Guides {
  // Of the first surface that is neither a mirror nor clear glass. a: how many depths were added.
  vec4 albedo;
  // That surface's normal, and the depth of what the camera's ray met.
  vec4 shape;
  // The area lights and the background that the camera sees directly. They have no noise to remove.
  // a: how many samples went on from the first surface in one of several ways, by chance.
  vec4 seen;
};

const Guides NO_GUIDES = Guides(vec4(0.0), vec4(0.0), vec4(0.0));

void add_guides(ivec2 pixel, Guides guides) {
  if (GUIDES == 0 || guides == NO_GUIDES) return;
  add_to_layer(pixel, GUIDE_ALBEDO, guides.albedo);
  add_to_layer(pixel, GUIDE_SHAPE, guides.shape);
  add_to_layer(pixel, GUIDE_SEEN, guides.seen);
}

#endif
