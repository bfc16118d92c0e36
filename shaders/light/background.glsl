// What the camera sees behind the scene.
#ifndef BACKGROUND_GLSL
#define BACKGROUND_GLSL

#include "common/layers.glsl"
#include "light/environment.glsl"

layout(binding = UNIT_BACKDROP) uniform sampler2D backdrop_map;

// What a camera ray that hits nothing adds to the film: radiance, and in a the background's
// fraction. So on a transparent background, the ground's shadows are black with some alpha.
vec4 background(ivec2 pixel, vec3 direction, float spread) {
  vec3 unshadowed = HAS_GROUND != 0 ? load_layer(pixel, LAYER_MATTES).rgb : vec3(1.0);
  if (pass.transparent != 0u)
    return vec4(0.0, 0.0, 0.0, HAS_GROUND != 0 ? mean_of(unshadowed) : 1.0);
  if (HAS_BACKDROP == 0) return vec4(unshadowed * sharp_environment(direction, spread), 0.0);
  vec3 backdrop = textureLod(backdrop_map, environment_uv(direction), 0.0).rgb;
  return vec4(unshadowed * pass.environment_color * backdrop, 0.0);
}

#endif
