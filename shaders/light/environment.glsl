// Light from infinitely far away.
#ifndef ENVIRONMENT_GLSL
#define ENVIRONMENT_GLSL

#include "common/pass.glsl"

layout(binding = UNIT_ENVIRONMENT) uniform sampler2D environment_map;
layout(binding = UNIT_ENVIRONMENT_BLURRED) uniform sampler2DArray blurred_environment_maps;

// Undoes the environment's rotation, and brings the up axis to +Y.
vec3 map_from_world(vec3 d) {
  d = pass.up == 1 ? d : pass.up == 2 ? vec3(d.x, d.z, -d.y) : vec3(-d.y, d.x, d.z);
  vec2 turn = pass.environment_turn;
  return vec3(mat2(turn.x, turn.y, -turn.y, turn.x) * d.xz, d.y).xzy;
}

vec3 world_from_map(vec3 d) {
  vec2 turn = pass.environment_turn;
  d.xz *= mat2(turn.x, turn.y, -turn.y, turn.x);
  return pass.up == 1 ? d : pass.up == 2 ? vec3(d.x, -d.z, d.y) : vec3(d.y, -d.x, d.z);
}

// The inverse of rayster::map_direction.
vec2 environment_uv(vec3 world) {
  vec3 direction = map_from_world(world);
  vec2 level = direction.xz;
  float longitude = level != vec2(0.0) ? atan(level.y, level.x) : 0.0;
  return vec2(longitude / (2.0 * PI) + 0.5, atan(length(level), direction.y) / PI);
}

// `spread` is the sample's width in radians.
vec3 sharp_environment(vec3 direction, float spread) {
  if (HAS_ENVIRONMENT_MAP == 0) return pass.environment_color;
  float texels = spread * float(textureSize(environment_map, 0).y) / PI;
  float level = log2(max(texels, 1.0));
  return pass.environment_color * textureLod(environment_map, environment_uv(direction), level).rgb;
}

vec3 environment_layer(vec3 direction, float layer) {
  vec3 place = vec3(environment_uv(direction), layer);
  return pass.environment_color * textureLod(blurred_environment_maps, place, 0.0).rgb;
}

// The mean over a specular lobe about `direction` (Karis 2013).
vec3 blurred_environment(vec3 direction, float roughness, float spread) {
  if (HAS_ENVIRONMENT_MAP == 0) return pass.environment_color;
  float level = roughness * float(ENVIRONMENT_LAYERS);
  // Below the first layer, mip levels stand in: a lobe is about 4 roughness^2 radians wide.
  vec3 sharper = level < 1.0 ? sharp_environment(direction, spread + 4.0 * roughness * roughness)
                             : environment_layer(direction, floor(level) - 1.0);
  float blend = level < 1.0 ? level * level : fract(level);
  return mix(sharper, environment_layer(direction, floor(level)), blend);
}

// Irradiance over pi. At roughness 1 the lobe is the cosine itself.
vec3 diffuse_environment(vec3 normal) {
  if (HAS_ENVIRONMENT_MAP == 0) return pass.environment_color;
  return environment_layer(normal, float(ENVIRONMENT_LAYERS - 1));
}

#endif
