// Whether a surface is there at all. Both renderers ask here, so that their holes agree.
#ifndef PRESENCE_GLSL
#define PRESENCE_GLSL

#include "material/material.glsl"

// 1 for AOVs, where a blended surface is either there or not.
#ifndef AOV_PASS
#define AOV_PASS 0
#endif

// Alpha is read at the finest mip level, so that a hole does not depend on the image's size.
bool passes_alpha_test(Surface surface) {
  Surface point = surface;
  point.footprint = 0.0;
  float coverage = appearance_at(point, surface.normal).coverage;
  return AOV_PASS != 0 ? coverage >= 0.5 : coverage > 0.0;
}

bool is_culled(Surface surface, bool front) {
  return CULL != 0 && !front && load_material(surface.material).double_sided == 0u;
}

#endif
