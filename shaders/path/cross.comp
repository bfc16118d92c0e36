#version 450
#extension GL_GOOGLE_include_directive : require
// Follows the shadow rays that met an opening: alpha, or a thin wall that does not bend a path.
// They are few, and the materials on their way cost more than a ray does.

#include "bvh/traverse.glsl"
#include "common/status.glsl"
#include "path/bsdf.glsl"
#include "path/state.glsl"

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Connection connection = load_connection(pixel);
  Ray ray = connection.ray;
  vec3 light = connection.light;
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance == NOTHING) break;
    light *= bsdf_at(surface_on_ray(ray, hit, vec2(0.0)), -ray.direction).passing;
    ray.t_min = hit.t;
  } while (largest(light) > 0.0);
  add_to_film(pixel, vec4(light, 0.0));
  check_loop_budget();
}
