// Positions from the rasterizer's depth buffer.
#ifndef DEPTH_BUFFER_GLSL
#define DEPTH_BUFFER_GLSL

#include "bvh/geometry.glsl"

layout(binding = UNIT_DEPTH) uniform sampler2D depth_buffer;

// For a pixel that is covered. One function serves every camera.
vec3 position_from_depth(ivec2 pixel) {
  // A depth that has rounded to an infinite far plane would have no position.
  float z = clamp(texelFetch(depth_buffer, pixel, 0).r, 1e-30, 1.0 - exp2(-24.0));
  return world_from_screen(pass.camera, vec3(vec2(pixel) + 0.5, z), UNPROJECT);
}

// The barycentrics at the point of the triangle's plane that is nearest to `position`. A depth
// buffer's rounding leaves a position above or below its surface, and rays that start below are
// what makes acne. On the plane, the usual clearance is enough.
vec3 barycentrics_near(vec3 position, Hit hit) {
  Affine world_from_object = load_instance(hit.instance).world_from_object;
  mat3 corners = load_triangle(hit.triangle);
  vec3 first = transform(world_from_object, corners[1] - corners[0], 0.0);
  vec3 second = transform(world_from_object, corners[2] - corners[0], 0.0);
  vec3 offset = position - transform(world_from_object, corners[0], 1.0);
  vec3 normal = unit_or(cross(first, second), vec3(0.0));
  float area = max(dot(cross(first, second), normal), 1e-37);
  vec2 barycentrics =
      vec2(dot(cross(offset, second), normal), dot(cross(first, offset), normal)) / area;
  return vec3(1.0 - barycentrics.x - barycentrics.y, barycentrics);
}

#endif
