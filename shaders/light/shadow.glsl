// Shadows for the views that follow no light through glass: it tints them and does not bend them.
#ifndef SHADOW_GLSL
#define SHADOW_GLSL

#include "bvh/traverse.glsl"
#include "material/brdf.glsl"

vec3 passing_through(Surface surface, vec3 direction, float travelled) {
  Appearance appearance = appearance_at(surface, -direction);
  float cosine = abs(dot(surface.normal, direction));
  float entering =
      1.0 - largest(schlick(appearance.dielectric_f0, appearance.dielectric_f90, cosine));
  // A solid bends slanting light elsewhere, which darkens its shadow toward the rim.
  if (appearance.solid && appearance.ior > 1.0) entering *= cosine;
  if (HAS_CLEARCOAT != 0 || HAS_SHEEN != 0)
    entering *= lobes_of(appearance, -direction).below_sheen;
  vec3 tint =
      appearance.base_color * (1.0 - appearance.metallic) * appearance.transmission * entering;
  return mix(vec3(1.0), tint, appearance.coverage) *
         volume_transmittance(surface, appearance, travelled);
}

// The fraction of light that gets from one end of the ray to the other.
vec3 transmittance(Ray ray) {
  if (!HAS_SEE_THROUGH) return vec3(traverse(ray, NO_HIT, true).instance == NOTHING);
  vec3 passing = vec3(1.0);
  Hit hit = NO_HIT;
  do {
    hit = traverse(ray, hit, true);
    if (hit.instance != NOTHING) {
      Surface surface = surface_on_ray(ray, hit, vec2(0.0));
      passing *= passing_through(surface, ray.direction, hit.t - ray.t_min);
      ray.t_min = hit.t;
    }
  } while (hit.instance != NOTHING && largest(passing) > 1e-4);
  return passing;
}

#endif
