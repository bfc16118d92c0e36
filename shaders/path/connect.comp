#version 450
#extension GL_GOOGLE_include_directive : require
// Traces the shadow rays that scatter.comp queued. Only what would not bend a path lets one by.

#include "path/bsdf.glsl"
#include "path/state.glsl"
#include "status.glsl"
#include "traverse.glsl"

void main() {
  if (gl_GlobalInvocationID.x >= connection_queue.count) return;
  Connection connection = connections[gl_GlobalInvocationID.x];
  Ray ray = Ray(connection.origin, connection.direction, 0.0, connection.reach);
  vec3 light = connection.light;
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance == NOTHING) break;
    light *= HAS_SEE_THROUGH ? bsdf_at(surface_on_ray(ray, hit, vec2(0.0)), -ray.direction).passing
                             : vec3(0.0);
    ray.t_min = hit.t;
  } while (HAS_SEE_THROUGH && largest(light) > 0.0);
  add_to_film(ivec2(connection.pixel & 0xffffu, connection.pixel >> 16), vec4(light, 0.0));
  check_loop_budget();
}
