// What the path tracer's shaders are told, beyond pass.glsl.
#ifndef PATH_FEATURES_GLSL
#define PATH_FEATURES_GLSL

#include "common/pass.glsl"
#include "path/layout.h"

// The program defines all of these. The values here switch everything on, for the linter.
#ifndef HAS_SPECULAR
#define HAS_SPECULAR 1  // some surface is more than a Lambert one
#define HAS_OPENINGS 1  // some surface has alpha, or is a thin wall that light crosses
#define HAS_ROUGH_SOLIDS 1
#define HAS_ENVIRONMENT 1     // it is not black
#define HAS_EMISSION 1        // some surface emits, or is unlit
#define EMITTER_CANDIDATES 2  // 0 if none of them is worth aiming at
#define GUIDES 1              // the denoiser's are gathered
#endif

layout(std140, binding = UNIFORM_SOURCES) uniform SourcesBlock {
  Sources sources;
};

// Whether a shadow ray that meets something may get through all the same.
#define HAS_CROSSINGS (HAS_OPENINGS != 0 || (HAS_SOLIDS != 0 && HAS_LIGHTS != 0))

#endif
