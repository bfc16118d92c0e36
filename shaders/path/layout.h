// What C++ and GLSL must agree on for path tracing and denoising. Both languages compile this file.
#ifndef RAYSTER_PATH_LAYOUT_H
#define RAYSTER_PATH_LAYOUT_H

#include "shared.h"

#ifdef __cplusplus
namespace rayster::gpu {
#endif

// A shader may use only 16 texture units, but OpenGL promises 80 to choose them from.
const int UNIT_TABLES = 24;
const int UNIT_RUNNING_SUMS = 25;
const int UNIFORM_SOURCES = 1;
const int STORAGE_PATHS = STORAGE_RAYS;
const int STORAGE_CONNECTIONS = 7;

// The denoiser's; see path/guides.glsl and denoise/stage.glsl.
const int IMAGE_ALBEDO = 2;
const int IMAGE_SHAPE = 3;
const int IMAGE_SEEN = 4;
const int IMAGE_MOMENTS = 5;
const int IMAGE_MEAN_ALBEDO = 6;
const int IMAGE_MEAN_SHAPE = 7;
const int UNIT_LIGHT = 26;
const int UNIT_MEAN_ALBEDO = 27;
const int UNIT_MEAN_SHAPE = 28;
const int UNIFORM_DENOISE = 2;

// In the order of rayster::Sampling.
const int SAMPLING_BOTH = 0;
const int SAMPLING_LIGHTS = 1;
const int SAMPLING_MATERIALS = 2;

// A pixel's path, as far as it has got: its last ray, and what that hit.
struct PathState {
  vec3 origin;
  float t_min;
  vec3 direction;
  float t_max;
  vec3 weight;    // of what the ray finds, in the pixel's colour
  float density;  // with which a material chose the direction; 0 if the camera did
  uint instance;
  uint triangle;
  float t;
  uint history;  // see path/state.glsl
  vec2 cone;     // as `pixel_cone` gives it
  vec2 unused;
};

// Light that reaches a pixel unless something stands in this ray's way.
struct Connection {
  vec3 origin;
  float reach;
  vec3 direction;
  uint pixel;  // x + (y << 16)
  vec3 light;
  uint unused;
};

// One texel: the chances of the items from `begin` to before `end`. No other item has a chance.
struct Table {
  int begin;
  int end;
  int sums;      // the running sum before item i is at this index plus i
  int children;  // item i's own table is at this index plus i
};

// Where light comes from, besides the punctual lights.
struct Sources {
  Table emitters;     // of instances, each with a table of triangles
  Table environment;  // of the rows of a grid over the map, each with a table of cells
  ivec2 grid_size;
  int sampling;
  uint punctual_shadows;
};

struct DenoiseStage {
  int samples;     // that every pixel has
  int rows_ahead;  // at the bottom, which have one more
  int step;        // in pixels, from one tap of the filter to the next
  int unused;
};

#ifdef __cplusplus
static_assert(sizeof(PathState) == 80 && sizeof(Connection) == 48);
static_assert(sizeof(Table) == 16 && sizeof(Sources) == 48);
}  // namespace rayster::gpu
#endif

#endif  // RAYSTER_PATH_LAYOUT_H
