#version 450
#extension GL_GOOGLE_include_directive : require
// One AOV, from the hits at the pixel centres.

#include "camera/pixel_ray.glsl"
#include "common/group.glsl"
#include "material/material.glsl"
#include "raster/depth_buffer.glsl"

#ifndef ATTRIBUTE
#define ATTRIBUTE 0  // as rayster::Attribute: normal, position, albedo
#define RASTERIZED 0
#endif

layout(binding = UNIT_HITS) uniform usampler2D hits;
layout(binding = IMAGE_OUTPUT, rgba32f) writeonly uniform image2D values;

vec3 value_at(ivec2 pixel, Hit hit) {
  Ray ray = pixel_ray(pixel);
  Surface surface = surface_on_ray(ray, hit, vec2(0.0));
  if (ATTRIBUTE == 0) return surface.normal;
  if (ATTRIBUTE == 2) return appearance_at(surface, -ray.direction).base_color;
  return RASTERIZED != 0 ? position_from_depth(pixel) : ray.origin + hit.t * ray.direction;
}

void main() {
  ivec2 pixel;
  if (!take_band_pixel(pixel)) return;
  uvec4 found = texelFetch(hits, pixel, 0);
  vec4 value = vec4(0.0);
  if (found.x != NOTHING) {
    value = vec4(value_at(pixel, Hit(found.x, found.y, uintBitsToFloat(found.z))), 1.0);
  }
  imageStore(values, pixel, value);
}
