// Directional, point and spot lights, as KHR_lights_punctual defines them.
#ifndef LIGHTS_GLSL
#define LIGHTS_GLSL

#include "material/surface.glsl"

layout(binding = UNIT_LIGHTS) uniform usamplerBuffer light_texels;

Light load_light(int index) {
  uvec4 place = texelFetch(light_texels, LIGHT_TEXELS * index);
  vec4 aim = uintBitsToFloat(texelFetch(light_texels, LIGHT_TEXELS * index + 1));
  vec4 power = uintBitsToFloat(texelFetch(light_texels, LIGHT_TEXELS * index + 2));
  vec4 rest = uintBitsToFloat(texelFetch(light_texels, LIGHT_TEXELS * index + 3));
  return Light(uintBitsToFloat(place.xyz), place.w, aim.xyz, aim.w, power.xyz, power.w, rest.xyz,
               rest.w);
}

struct Illumination {
  vec3 to_light;
  float reach;      // the distance to the light
  vec3 irradiance;  // on a surface that faces it
};

Illumination illumination_at(vec3 position, Light light) {
  if (light.directional != 0u) {
    return Illumination(-light.direction, CAMERA_ENDLESS, light.intensity);
  }
  float reach = max(distance(light.position, position), 1e-18);
  vec3 to_light = (light.position - position) / reach;
  float cone = saturate(-dot(to_light, light.direction) * light.cone_scale + light.cone_offset);
  float out_of_range = min(reach * light.inverse_range, 1.0);
  float window = 1.0 - (out_of_range * out_of_range) * (out_of_range * out_of_range);
  return Illumination(to_light, reach, light.intensity * (cone * cone * window / (reach * reach)));
}

// Where light grazes a smooth mesh, its flat triangles would shadow each other in a jagged line.
// There the ray starts from the curved surface that they stand for.
Ray shadow_ray(Surface surface, vec3 to_light, float reach) {
  float grazing = 1.0 - smoothstep(0.1, 0.3, dot(surface.face_normal, to_light));
  vec3 lift = grazing * surface.bulge + surface.clearance * surface.face_normal;
  // A light may lie on a surface, which must not hide it.
  return Ray(surface.position + lift, to_light, 0.0, reach * (1.0 - 1e-4) - length(lift));
}

#endif
