#version 450
#extension GL_GOOGLE_include_directive : require
// A caller's own rays, through the traversal that the camera's rays take. render/ray_cast.cpp has
// the layout of both buffers.

#define AOV_PASS 1
#define SPLIT_ORIGINS 1
#include "bvh/nearest_hit.glsl"

#ifndef ANY_HIT
#define ANY_HIT 0
#endif

layout(local_size_x = GROUP_SIZE) in;
layout(binding = IMAGE_RAYS, rgba32ui) readonly uniform uimageBuffer rays;
layout(binding = IMAGE_OUTPUT, rgba32ui) writeonly uniform uimageBuffer results;

void main() {
  int index = int(gl_GlobalInvocationID.x);
  if (index >= pass.tile_size.x) return;
  vec4 from = uintBitsToFloat(imageLoad(rays, 3 * index));
  vec4 along = uintBitsToFloat(imageLoad(rays, 3 * index + 1));
  origin_low = uintBitsToFloat(imageLoad(rays, 3 * index + 2).xyz);
  Ray ray = Ray(from.xyz, along.xyz, from.w, along.w);

  // Only a surface without holes is sure to block the ray.
  Hit hit = NO_HIT;
  if (ray.t_min <= ray.t_max) {
    hit = ANY_HIT != 0 && HAS_ALPHA == 0 ? traverse(ray, NO_HIT, true)
                                         : nearest_hit(ray, NO_HIT, false);
  }

  vec2 barycentrics = vec2(0.0);
  vec3 normal = vec3(0.0);
  if (ANY_HIT == 0 && hit.instance != NOTHING) {
    hit.t = float(refined_t(ray, hit));
    barycentrics = intersect_hit(ray, hit).barycentrics.yz;
    normal = unit_or(
        normal_to_world(load_instance(hit.instance), triangle_normal(load_triangle(hit.triangle))),
        vec3(0.0));
  }
  imageStore(results, 2 * index, uvec4(hit.instance, hit.triangle, floatBitsToUint(barycentrics)));
  imageStore(results, 2 * index + 1, floatBitsToUint(vec4(normal, hit.t)));
  check_loop_budget();
}
