#version 450
#extension GL_GOOGLE_include_directive : require
// Traces the shadow rays that scatter.comp queued. Only what would not bend a path lets one by.

#include "path/bsdf.glsl"
#include "path/state.glsl"
#include "status.glsl"
#include "traverse.glsl"

// Few rays meet anything that light can cross, and materials cost more than the ray itself.
// 0: such rays are queued again. 1: they are followed to their end.
#ifndef THROUGH
#define THROUGH 1
#endif

bool may_be_open(Hit hit) {
  Material material = load_material(surface_at(hit, vec3(1.0), vec3(1.0), 0.0).material);
  return material.alpha_mode != ALPHA_OPAQUE ||
         (material.transmission > 0.0 && material.solid == 0u);
}

// The share of light that gets from one end of the ray to the other.
vec3 passing_along(Ray ray) {
  vec3 passing = vec3(1.0);
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance == NOTHING) break;
    passing *= bsdf_at(surface_on_ray(ray, hit, vec2(0.0)), -ray.direction).passing;
    ray.t_min = hit.t;
  } while (largest(passing) > 0.0);
  return passing;
}

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Connection connection = load_connection(pixel);
  if (THROUGH != 0) {
    add_to_film(pixel, vec4(connection.light * passing_along(connection.ray), 0.0));
  } else {
    Hit blocker = traverse(connection.ray, NO_HIT, true);
    if (blocker.instance == NOTHING) {
      add_to_film(pixel, vec4(connection.light, 0.0));
    } else if (HAS_OPENINGS != 0 && may_be_open(blocker)) {
      queue_pixel(pixel, 0);
    }
  }
  check_loop_budget();
}
