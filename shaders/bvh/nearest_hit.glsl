// The nearest surface that is really there.
#ifndef NEAREST_HIT_GLSL
#define NEAREST_HIT_GLSL

#include "bvh/traverse.glsl"
#include "material/presence.glsl"

bool is_absent(Ray ray, Hit hit, bool from_camera) {
  if ((HAS_ALPHA == 0 && CULL == 0) || hit.instance == NOTHING) return false;
  Surface surface = surface_on_ray(ray, hit, vec2(0.0));
  return !passes_alpha_test(surface) || (from_camera && is_culled(surface, surface.front));
}

// Holes are passed by walking the BVH again from behind them, which keeps materials out of the
// walk's inner loops. Culling hides things from the camera only, and leaves their light alone.
Hit nearest_hit(Ray ray, Hit crossed, bool from_camera) {
  if (HAS_ALPHA == 0 && CULL == 0) return traverse(ray, crossed, false);
  Hit hit = crossed;
  bool absent = false;
  do {
    hit = traverse(ray, hit, absent, false);
    absent = is_absent(ray, hit, from_camera);
    ray.t_min = hit.t;
  } while (absent);
  return hit;
}

#endif
