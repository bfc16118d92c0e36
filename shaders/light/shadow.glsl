// Shadow rays, which glass tints and does not bend.
#ifndef SHADOW_GLSL
#define SHADOW_GLSL

#include "bvh/traverse.glsl"
#include "material/brdf.glsl"

// What goes straight on. That is exact for a thin wall, and for a slab under a far light.
vec3 passing_through(Appearance appearance, vec3 normal, vec3 direction) {
  float entering = 1.0 - largest(dielectric_fresnel(appearance, abs(dot(normal, direction))));
  vec3 tint =
      appearance.base_color * (1.0 - appearance.metallic) * appearance.transmission * entering;
  return mix(vec3(1.0), tint, appearance.coverage);
}

// The fraction of light that gets from one end of the ray, which lies in `media`, to the other.
vec3 transmittance(Ray ray, uvec4 media) {
  if (!HAS_SEE_THROUGH) return vec3(traverse(ray, NO_HIT, true).instance == NOTHING);
  vec3 passing = vec3(1.0);
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance != NOTHING) {
      Surface surface = surface_on_ray(ray, hit, vec2(0.0));
      media = media_before(surface, media);
      Appearance appearance = appearance_at(surface, -ray.direction, media);
      passing *= medium_transmittance(media, hit.t - ray.t_min) *
                 passing_through(appearance, surface.normal, ray.direction);
      if (HAS_CLEARCOAT != 0 || HAS_SHEEN != 0) {
        passing *= mix(1.0, lobes_of(appearance, -ray.direction).below_sheen, appearance.coverage);
      }
      // A solid bends slanting light elsewhere, which darkens its shadow toward the rim.
      if (appearance.eta != 1.0)
        passing *= mix(1.0, abs(dot(surface.normal, ray.direction)), appearance.coverage);
      media = media_beyond(surface, media);
      ray.t_min = hit.t;
    }
  } while (hit.instance != NOTHING && largest(passing) > 1e-4);
  return passing * medium_transmittance(media, ray.t_max - ray.t_min);
}

#endif
