// Follows a path's ray. If it hits something the path is queued for bounce.comp, and if not it ends
// in the environment.
#ifndef PATH_EXTEND_GLSL
#define PATH_EXTEND_GLSL

#include "bvh/nearest_hit.glsl"
#include "light/background.glsl"
#include "path/guides.glsl"
#include "path/sources.glsl"
#include "path/state.glsl"

// `light` is for the film, whose a counts the background.
void escape(ivec2 pixel, Path path, inout vec4 light, inout Guides guides) {
  vec3 direction = path.ray.direction;
  // Only an opening lets the camera's ray go on from a surface.
  if (STARTS != 0 || (HAS_OPENINGS != 0 && path.bounces == 0u)) {
    vec4 seen = vec4(path.throughput, mean_of(path.throughput)) * background(pixel, direction, 0.0);
    light += seen;
    if (STARTS != 0) guides.seen.rgb += seen.rgb;
  } else if (HAS_ENVIRONMENT != 0) {
    vec3 radiance = sharp_environment(direction, 0.0);
    light.rgb += path.throughput * radiance * bsdf_mis_weight(environment_pdf(direction), path.pdf);
    // In a mirror, the environment is a texture.
    if (!path.guided) guides.albedo.rgb += path.throughput * min(radiance, 1.0);
  }
}

void extend(ivec2 pixel, Path path, inout vec4 light, inout Guides guides) {
  path.hit = nearest_hit(path.ray, HAS_OPENINGS != 0 ? path.hit : NO_HIT, path.bounces == 0u);
  if (path.hit.instance == NOTHING) {
    escape(pixel, path, light, guides);
  } else {
    store_path(pixel, path);
    queue_pixel(pixel, 0);
  }
}

#endif
