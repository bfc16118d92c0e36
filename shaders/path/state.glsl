// The paths in flight, one for each pixel of the band. Three shaders take turns at them, each over
// a packed queue of those that need it (Laine et al. 2013, "Megakernels considered harmful"):
//
//   extend.comp    finds what a path's ray hits
//   scatter.comp   chooses a light to connect that point to, and the next ray
//   connect.comp   adds that light unless it is hidden
#ifndef PATH_STATE_GLSL
#define PATH_STATE_GLSL

#include "path/features.glsl"
#include "queue.glsl"

layout(binding = IMAGE_FILM, rgba32f) uniform image2D film;

layout(std430, binding = STORAGE_PATHS) buffer PathBlock {
  PathState paths[];
};

layout(std430, binding = STORAGE_CONNECTIONS) buffer ConnectionBlock {
  QueueHeader connection_queue;
  Connection connections[];
};

struct History {
  uint bounces;
  uint surfaces;  // those that it passed straight through as well
  bool guided;    // it has given the denoiser its guides
};

History unpacked(uint history) {
  return History(history & 0xfffu, history >> 12 & 0xfffu, history >> 24 != 0u);
}

uint packed_history(History history) {
  return history.bounces | history.surfaces << 12 | uint(history.guided) << 24;
}

void add_to_film(ivec2 pixel, vec4 light) {
  if (light != vec4(0.0)) imageStore(film, pixel, imageLoad(film, pixel) + light);
}

#endif
