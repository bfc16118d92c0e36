#version 450
#extension GL_GOOGLE_include_directive : require
// Shades what the rasterizer or the ray tracer found, and lists the rays to follow next (Whitted
// 1980). The raster, ray-traced and hybrid views all end here.

#include "common/random.glsl"
#include "common/status.glsl"
#include "light/environment.glsl"
#include "light/lights.glsl"
#include "light/shadow.glsl"
#include "raster/depth_buffer.glsl"
#include "whitted/ray_stack.glsl"

#ifndef RASTERIZED
#define RASTERIZED 0   // the hits are the rasterizer's
#define FROM_DEPTH 1   // positions come from its depth buffer
#define LIGHTS_ONLY 0  // for the lights that one dispatch has no room for
#endif

layout(binding = UNIT_HITS) uniform usampler2D hits;
layout(binding = IMAGE_FILM, rgba32f) uniform image2D film;

const float LEAST_WEIGHT = 1.0 / 256.0;  // a weaker ray is taken to hit nothing
const uint MOST_LAYERS = 64u;

ivec2 pixel;
int waiting;    // the rays on this pixel's stack
vec4 gathered;  // what this dispatch adds to the film

void add_miss(PendingRay ray) {
  vec4 seen =
      ray.bounces == 0u ? background(ray.direction, ray.cone.y) : vec4(ray.miss_radiance, 0.0);
  gathered += vec4(ray.throughput, dot(ray.throughput, vec3(1.0 / 3.0))) * seen;
}

void follow(PendingRay ray) {
  if (largest(ray.throughput) >= LEAST_WEIGHT && waiting < RAY_STACK_SIZE &&
      ray.layers < MOST_LAYERS) {
    store_pending(pixel, waiting++, ray);
  } else if (ray.bounces > 0u) {
    add_miss(ray);
  }
}

// How fast the ray's cone widens once the surface has mirrored it, in radians.
float mirrored_spread(PendingRay ray, Surface surface, float t) {
  return ray.cone.y + 2.0 * surface.curvature * (ray.cone.x + ray.cone.y * abs(t));
}

// How much of the light's surroundings one sample must stand for. After a bounce, its cone holds
// only the core of a lobe.
float gathering_spread(PendingRay ray, Surface surface, float t) {
  return mirrored_spread(ray, surface, t) * (ray.bounces == 0u ? 1.0 : 4.0);
}

// A highlight that is narrower than that is met by few samples, and each of those is a firefly. So
// the surface is made just rough enough, which keeps the highlight's energy.
float least_alpha_for(PendingRay ray, Surface surface, float t) {
  return clamp(0.5 * (gathering_spread(ray, surface, t) - ray.cone.y), POINT_LIGHT_ALPHA, 1.0);
}

// What a thin wall scatters forward of a light behind it: its specular lobe, mirrored.
vec3 transmitted(Appearance appearance, Lobes lobes, vec3 v, vec3 l, float least_alpha) {
  vec3 mirrored = reflect(l, appearance.normal);
  return lobes.transmission * ggx_lobe(appearance.normal, v, mirrored,
                                       unit_or(v + mirrored, appearance.normal),
                                       alpha_of(appearance.roughness, least_alpha));
}

vec3 direct_light(Surface surface, Appearance appearance, Lobes lobes, vec3 v, float least_alpha) {
  vec3 sum = vec3(0.0);
  for (int i = pass.lights.x; i < pass.lights.y; ++i) {
    Illumination light = illumination_at(surface.position, load_light(i));
    vec3 radiance = light.irradiance * reflected(appearance, lobes, v, light.to_light, least_alpha);
    Surface lit_side = surface;
    if (appearance.transmission > 0.0 && !appearance.solid &&
        dot(surface.face_normal, light.to_light) < 0.0) {
      radiance = light.irradiance * transmitted(appearance, lobes, v, light.to_light, least_alpha);
      lit_side.face_normal = -surface.face_normal;
      lit_side.bulge = vec3(0.0);
    }
    if (SHADOWS != 0 && largest(radiance) > 0.0) {
      radiance *= transmittance(shadow_ray(lit_side, light.to_light, light.reach));
    }
    sum += radiance;
  }
  return sum;
}

// The ray after a bounce. A curved or rough surface widens its cone.
PendingRay bounced(PendingRay from, Surface surface, float t, vec3 direction, float roughness) {
  Ray ray = ray_from(surface, direction);
  float width = from.cone.x + from.cone.y * abs(t);
  float spread = mirrored_spread(from, surface, t) + roughness * roughness;
  return PendingRay(ray.origin, ray.t_min, ray.direction, ray.t_max, vec3(0.0), from.bounces + 1u,
                    vec3(0.0), from.layers, vec2(width, min(spread, 1.0)), NOTHING, NOTHING);
}

// `direction`, mirrored in the triangle if it is not on the side given by the sign of `side`.
vec3 kept_on_side(vec3 direction, Surface surface, float side) {
  return dot(direction, surface.face_normal) * side < 0.0 ? reflect(direction, surface.face_normal)
                                                          : direction;
}

// A microfacet for the ray to meet. The steepest are left out: their rays stray far, and with few
// samples they would show as specks and not as haze.
vec3 facet_for(PendingRay ray, vec3 n, float roughness, uint purpose) {
  const float KEPT = 0.85;
  vec2 random = even_random(pixel, 2u * ray.bounces + purpose) * vec2(1.0, KEPT);
  return sample_visible_normal(n, -ray.direction, roughness * roughness, random);
}

// A reflection is traced where the surface is smooth. Where it is rough, and wherever the ray hits
// nothing, it shows the blurred environment, which has no noise.
void add_reflection(PendingRay from, Surface surface, float t, vec3 n, float roughness,
                    float occlusion, vec3 throughput) {
  // A rough lobe leans toward the normal (Lagarde and de Rousiers 2014).
  float alpha = roughness * roughness;
  vec3 middle = normalize(mix(reflect(from.direction, n), n, alpha * alpha));
  vec3 sky = occlusion * blurred_environment(middle, roughness, gathering_spread(from, surface, t));
  float traced = HAS_GLOSS != 0 && from.bounces < pass.bounces
                     ? 1.0 - smoothstep(TRACED_ROUGHNESS, UNTRACED_ROUGHNESS, roughness)
                     : 0.0;
  gathered.rgb += throughput * (1.0 - traced) * sky;
  if (traced == 0.0) return;

  vec3 facet = facet_for(from, n, roughness, 0u);
  vec3 direction = kept_on_side(reflect(from.direction, facet), surface, 1.0);
  PendingRay ray = bounced(from, surface, t, direction, roughness);
  ray.throughput = throughput * traced;
  ray.miss_radiance = sky;
  follow(ray);
}

// Bends a ray into or out of a solid, or scatters it through a rough thin wall. What a solid's
// inner side reflects depends on the angle outside, and is moved from the one lobe to the other.
void add_refraction(PendingRay from, Surface surface, float t, Appearance appearance,
                    inout Lobes lobes) {
  vec3 facet = facet_for(from, appearance.normal, appearance.roughness, 1u);
  vec3 direction = reflect(reflect(from.direction, facet), appearance.normal);
  if (appearance.solid)
    direction =
        refract(from.direction, facet, surface.front ? 1.0 / appearance.ior : appearance.ior);
  if (appearance.solid && !surface.front) {
    vec3 fresnel =
        direction == vec3(0.0)
            ? vec3(1.0)  // total internal reflection
            : schlick(appearance.dielectric_f0, appearance.dielectric_f90, -dot(direction, facet));
    float glass = appearance.transmission * (1.0 - appearance.metallic);
    lobes.specular = mix(lobes.specular, lobes.below_sheen * fresnel, glass);
    lobes.transmission = lobes.below_sheen * glass * (1.0 - fresnel) * appearance.base_color;
  }
  direction = kept_on_side(unit_or(direction, from.direction), surface, -1.0);
  PendingRay ray = bounced(from, surface, t, direction, appearance.roughness);
  ray.throughput = from.throughput * lobes.transmission;
  ray.miss_radiance = blurred_environment(direction, 0.5 * appearance.roughness, ray.cone.y);
  follow(ray);
}

void shade(PendingRay ray, Hit hit) {
  Intersection intersection = intersect_hit(ray_of(ray), hit);
  float t = RASTERIZED != 0 ? intersection.t : hit.t;
  vec3 barycentrics = FROM_DEPTH != 0 ? barycentrics_near(position_from_depth(pixel), hit)
                                      : intersection.barycentrics;
  Surface surface = surface_at(hit, barycentrics, ray.direction, ray.cone.x + ray.cone.y * abs(t));
  vec3 v = -ray.direction;
  Appearance appearance = appearance_at(surface, v);
  // A masked surface that was found is there, whatever a coarser mip level says.
  if (load_material(surface.material).alpha_mode == ALPHA_MASK) appearance.coverage = 1.0;
  Lobes lobes = lobes_of(appearance, v);

  vec3 arriving = ray.throughput * volume_transmittance(surface, appearance, t - ray.t_min);
  ray.throughput = arriving * appearance.coverage;
  if (HAS_LIGHTS != 0) {
    gathered.rgb += ray.throughput *
                    direct_light(surface, appearance, lobes, v, least_alpha_for(ray, surface, t));
  }
  if (LIGHTS_ONLY != 0) return;
  vec3 ambient =
      appearance.occlusion * diffuse_environment(appearance.normal) * (lobes.diffuse + lobes.sheen);
  gathered.rgb += ray.throughput * (appearance.emission * (1.0 - lobes.clearcoat) + ambient);

  // With no bounce left, glass is only seen through, as it is in the raster view.
  bool bends = (appearance.solid || appearance.roughness > 0.0) && ray.bounces < pass.bounces;
  if (HAS_SEE_THROUGH) {
    PendingRay onward = ray;
    onward.throughput =
        arriving - ray.throughput + (bends ? vec3(0.0) : ray.throughput * lobes.transmission);
    onward.t_min = t;
    onward.crossed_instance = hit.instance;
    onward.crossed_triangle = hit.triangle;
    ++onward.layers;
    follow(onward);
  }
  if (appearance.transmission > 0.0 && bends) add_refraction(ray, surface, t, appearance, lobes);
  // The weaker rays go on the stack last and so are finished first, which keeps it low.
  add_reflection(ray, surface, t, appearance.normal, appearance.roughness, appearance.occlusion,
                 ray.throughput * lobes.specular);
  if (HAS_CLEARCOAT != 0) {
    add_reflection(ray, surface, t, appearance.clearcoat_normal, appearance.clearcoat_roughness,
                   appearance.occlusion, ray.throughput * lobes.clearcoat);
  }
}

void main() {
  PendingRay ray;
  if (!take_ray(pixel, ray, waiting)) return;
  if (HAS_SEE_THROUGH && QUEUED == 0 && RASTERIZED == 0) ray = load_pending(pixel, 0);
  gathered = vec4(0.0);
  uvec4 found = texelFetch(hits, pixel, 0);
  if (found.x != NOTHING) {
    shade(ray, Hit(found.x, found.y, uintBitsToFloat(found.z)));
  } else if (LIGHTS_ONLY == 0) {
    add_miss(ray);
  }
  imageStore(film, pixel, imageLoad(film, pixel) + gathered);
  if (LIGHTS_ONLY == 0 && waiting > 0) queue_pixel(pixel, waiting);
  check_loop_budget();
}
