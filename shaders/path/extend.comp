#version 450
#extension GL_GOOGLE_include_directive : require
// Follows each path's ray. A path that hits something is queued for scatter.comp, and one that
// does not ends in the environment.

#include "nearest_hit.glsl"
#include "path/guides.glsl"
#include "path/sobol.glsl"
#include "path/sources.glsl"
#include "path/state.glsl"
#include "pixel_ray.glsl"
#include "status.glsl"

// 0: the dispatch covers the band and starts its paths. 1: it follows a queue.
#ifndef QUEUED
#define QUEUED 0
#endif

// A thin lens: the ray is sheared about the plane in focus, which leaves each depth as it was.
Ray defocused(Ray ray, vec2 random) {
  float angle = 2.0 * PI * random.x;
  vec2 on_lens = 0.5 * pass.aperture * sqrt(random.y) * vec2(cos(angle), sin(angle));
  vec3 shear = world_from_view(pass.camera, vec3(on_lens, 0.0)) / pass.focus_distance;
  vec3 origin = ray.origin + shear * (pass.focus_distance - linear_depth(pass.camera, ray.origin));
  vec3 direction = ray.direction - shear * linear_depth(pass.camera, ray.direction);
  float stretch = length(direction);
  return Ray(origin, direction / stretch, ray.t_min * stretch, ray.t_max * stretch);
}

Path start_path(ivec2 pixel) {
  // Steps of 1/512 add to a pixel's coordinates without rounding, whichever tile it is in.
  vec2 in_pixel = (floor(512.0 * path_random(pixel, 0u, FOR_PIXEL)) + 0.5) / 512.0;
  Ray ray = ray_through(vec2(pixel) + in_pixel);
  if (pass.aperture > 0.0) ray = defocused(ray, path_random(pixel, 0u, FOR_LENS));
  return Path(ray, vec3(1.0), 0.0, NO_HIT, 0u, 0u, false);
}

void escape(ivec2 pixel, Path path) {
  vec3 direction = path.ray.direction;
  vec4 light = vec4(0.0);
  vec3 albedo = vec3(0.0);
  if ((QUEUED == 0 || HAS_OPENINGS != 0) && path.bounces == 0u) {
    light = vec4(path.weight, mean_of(path.weight)) * background(direction, 0.0);
  } else if (QUEUED != 0 && HAS_ENVIRONMENT != 0) {
    vec3 radiance = sharp_environment(direction, 0.0);
    light.rgb = path.weight * radiance * found_share(environment_density(direction), path.density);
    albedo = path.weight * min(radiance, 1.0);  // in a mirror, the environment is a texture
  }
  add_to_film(pixel, light);
  if (!path.guided) {
    add_guides(pixel, vec4(albedo, 0.0), vec4(0.0),
               vec4(path.surfaces == 0u ? light.rgb : vec3(0.0), 0.0));
  }
}

void main() {
  ivec2 pixel;
#if QUEUED
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Path path = load_path(pixel);
#else
  if (!take_band_pixel(pixel)) return;
  Path path = start_path(pixel);
#endif

  path.hit = nearest_hit(path.ray, HAS_OPENINGS != 0 ? path.hit : NO_HIT, path.bounces == 0u);
  if (path.hit.instance == NOTHING) {
    escape(pixel, path);
  } else {
    if (QUEUED != 0) store_hit(pixel, path);
    if (QUEUED == 0) store_path(pixel, path);
    queue_pixel(pixel, 0);
  }
  check_loop_budget();
}
