// What every shader is told: the pass, and which features it must be able to handle.
#ifndef PASS_GLSL
#define PASS_GLSL

#include "common/shared.h"

// The program defines all of these for the scene at hand, and the compiler drops what is not
// needed. The values here switch everything on, for the linter.
#ifndef UNPROJECT
#define UNPROJECT UNPROJECT_CHAIN
#define CULL 1
#define SHADOWS 1
#define STACK_SIZE 98
#define MANY_INSTANCES 1
#define HAS_TWINS 1
#define VERTEX_TEXELS 4
#define NORMAL_TEXEL 0  // -1 where the scene has none
#define UV_TEXEL 1
#define TANGENT_TEXEL 2
#define COLOR_TEXEL 3
#define USED_SLOTS 0x7ffff
#define HAS_ALPHA 1
#define HAS_TRANSMISSION 1
#define HAS_SOLIDS 1
#define HAS_DISPERSION 1
#define HAS_DIFFUSE_TRANSMISSION 1
#define HAS_IRIDESCENCE 1
#define HAS_ANISOTROPY 1
#define HAS_GLOSS 1
#define HAS_CLEARCOAT 1
#define HAS_SHEEN 1
#define HAS_UNLIT 1
#define HAS_LIGHTS 1
#define HAS_ENVIRONMENT_MAP 1
#define HAS_BACKDROP 1
#endif

// Only for the shaders that draw the background.
#ifndef HAS_GROUND
#define HAS_GROUND 0
#endif

#define HAS_SEE_THROUGH (HAS_ALPHA != 0 || HAS_TRANSMISSION != 0)

layout(std140, binding = UNIFORM_PASS) uniform PassBlock {
  Pass pass;
};

const float PI = 3.14159265358979;

float saturate(float x) {
  return clamp(x, 0.0, 1.0);
}

float largest(vec3 v) {
  return max(v.x, max(v.y, v.z));
}

float mean_of(vec3 color) {
  return dot(color, vec3(1.0 / 3.0));
}

// The unit vector along `v`, however long or short that is; `otherwise` if it is zero.
vec3 unit_or(vec3 v, vec3 otherwise) {
  float size = largest(abs(v));
  return size > 1e-37 ? normalize(v / size) : otherwise;
}

#endif
