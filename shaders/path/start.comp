#version 450
#extension GL_GOOGLE_include_directive : require
// Starts a path from each pixel of the band.

#define STARTS 1

#include "camera/pixel_ray.glsl"
#include "common/status.glsl"
#include "path/extend.glsl"
#include "path/random.glsl"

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
  return Path(ray, vec3(1.0), 0.0, NO_HIT, 0u, 0u, false, false, NO_MEDIA);
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  vec4 light = vec4(0.0);
  Guides guides = NO_GUIDES;
  extend(pixel, start_path(pixel), light, guides);
  add_to_film(pixel, light);
  add_guides(pixel, guides);
  check_loop_budget();
}
