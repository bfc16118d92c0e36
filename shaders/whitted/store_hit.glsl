// What trace.comp and trace_beams.comp leave behind for a pixel.
#ifndef STORE_HIT_GLSL
#define STORE_HIT_GLSL

#include "material/presence.glsl"
#include "whitted/ray_stack.glsl"

#ifdef DEPTH_ONLY
layout(binding = IMAGE_OUTPUT, r32f) writeonly uniform image2D hits;
#else
// Instance, triangle, t, and depth along the camera's axis.
layout(binding = IMAGE_OUTPUT, rgba32ui) writeonly uniform uimage2D hits;
#endif

// shade.comp may send the camera's ray on, and could round it differently if it made it again.
#define KEEPS_CAMERA_RAY (HAS_SEE_THROUGH && AOV_PASS == 0)

void store_hit(ivec2 pixel, Ray ray, Hit hit) {
  float depth = 0.0;
  if (AOV_PASS != 0 && hit.instance != NOTHING) {
    double t = refined_t(ray, hit);
    hit.t = float(t);
    depth =
        float(linear_depth(pass.camera, ray.origin) + t * linear_depth(pass.camera, ray.direction));
  }
#ifdef DEPTH_ONLY
  imageStore(hits, pixel, vec4(depth));
#else
  if (hit.instance == NOTHING) hit.t = 0.0;
  imageStore(hits, pixel, uvec4(hit.instance, hit.triangle, floatBitsToUint(vec2(hit.t, depth))));
#endif
}

#endif
