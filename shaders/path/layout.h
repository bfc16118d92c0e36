// What C++ and GLSL must agree on for path tracing and denoising. Both languages compile this file.
#ifndef RAYSTER_PATH_LAYOUT_H
#define RAYSTER_PATH_LAYOUT_H

#include "common/shared.h"

#ifdef __cplusplus
namespace rayster::gpu {
#endif

const int UNIT_GLASS_TABLE = 23;
const int UNIT_TABLES = 24;
const int UNIT_CDF = 25;
const int UNIFORM_SOURCES = 1;

// Each row of the image of paths holds this many, of this many texels; see path/state.glsl.
const int IMAGE_PATHS = IMAGE_OUTPUT;
const int PATHS_ACROSS = 512;
const int PATH_TEXELS = 9;

// The denoiser's; see path/guides.glsl and denoise/stage.glsl.
const int GUIDE_ALBEDO = 1;  // among the film's layers
const int GUIDE_SHAPE = 2;
const int GUIDE_SEEN = 3;
const int IMAGE_MOMENTS = 3;
const int UNIT_LIGHT = 26;
const int UNIT_MEAN_ALBEDO = 27;
const int UNIT_MEAN_SHAPE = 28;

// In the order of rayster::Sampling.
const int SAMPLING_MIS = 0;
const int SAMPLING_LIGHTS = 1;
const int SAMPLING_MATERIALS = 2;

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

// What denoise/split.comp writes.
const int PART_ALBEDO = 0;
const int PART_SHAPE = 1;
const int PART_LIGHT = 2;

#ifdef __cplusplus
static_assert(sizeof(Table) == 16 && sizeof(Sources) == 48);
}  // namespace rayster::gpu
#endif

#endif  // RAYSTER_PATH_LAYOUT_H
