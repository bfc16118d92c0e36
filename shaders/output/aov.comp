#version 450
#extension GL_GOOGLE_include_directive : require
// One AOV, from the hits at the pixel centres. The program defines its name.

#include "camera/pixel_ray.glsl"
#include "common/group.glsl"
#include "material/material.glsl"
#include "raster/depth_buffer.glsl"

#ifndef RASTERIZED
#define AOV_POSITION 1
#define RASTERIZED 1
#endif

layout(binding = UNIT_HITS) uniform usampler2D hits;
layout(binding = IMAGE_OUTPUT, rgba32f) writeonly uniform image2D values;

vec4 value_at(ivec2 pixel, Hit hit) {
  Ray ray = pixel_ray(pixel);
  Surface surface = surface_on_ray(ray, hit, vec2(0.0));
#if defined(AOV_NORMAL)
  return vec4(surface.normal, 0.0);
#elif defined(AOV_CAMERA_NORMAL)
  return vec4(view_from_world(pass.camera, surface.normal) * vec3(1.0, -1.0, -1.0), 0.0);
#elif defined(AOV_ALBEDO)
  return vec4(appearance_at(surface, -ray.direction).base_color, 0.0);
#elif defined(AOV_BARYCENTRIC)
  // The rasterizer's snapping can give a triangle a pixel whose centre lies just outside it.
  vec3 barycentrics = clamp(intersect_hit(ray, hit).barycentrics, 0.0, 1.0);
  return vec4(barycentrics.yz / max(dot(barycentrics, vec3(1.0)), 1.0), 0.0, 0.0);
#elif defined(AOV_RAY_DEPTH)
  // The depth of the ray's origin, and what each unit of distance adds to it.
  return vec4(linear_depth(pass.camera, ray.origin), linear_depth(pass.camera, ray.direction), 0.0,
              0.0);
#elif defined(AOV_POSITION)
  // Relative to the eye, with the pixel's width there.
  vec3 position = RASTERIZED != 0 ? position_from_depth(pixel) : ray.origin + hit.t * ray.direction;
  vec2 cone = pixel_cone(pixel) / pass.footprint;
  return vec4(position, cone.x + cone.y * distance(position, ray.origin));
#endif
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  uvec4 found = texelFetch(hits, pixel, 0);
  if (found.x == NOTHING) return;
  imageStore(values, pixel, value_at(pixel, Hit(found.x, found.y, uintBitsToFloat(found.z))));
}
