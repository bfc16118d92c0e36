// The ray behind a pixel of the tile.
#ifndef PIXEL_RAY_GLSL
#define PIXEL_RAY_GLSL

#include "geometry.glsl"

Ray ray_through(vec2 screen) {
  CameraRay ray = camera_ray(pass.camera, screen, UNPROJECT);
  return Ray(ray.origin, ray.direction, ray.t_min, ray.t_max);
}

Ray pixel_ray(ivec2 pixel) {
  return ray_through(vec2(pixel) + 0.5);
}

// A sample's width at the ray's origin, and its growth for each unit of t (Akenine-Moeller et al.
// 2019, "Texture level of detail strategies for real-time ray tracing").
vec2 pixel_cone(ivec2 pixel) {
  Ray ray = pixel_ray(pixel);
  Ray above = pixel_ray(pixel + ivec2(0, 1));
  return pass.footprint *
         vec2(distance(ray.origin, above.origin), distance(ray.direction, above.direction));
}

#endif
