#version 450
#extension GL_GOOGLE_include_directive : require
// Shades what the rasterizer or the ray tracer found, and lists the rays to follow next (Whitted
// 1980). The raster, ray-traced and hybrid views all end here.

#include "common/layers.glsl"
#include "common/status.glsl"
#include "light/lights.glsl"
#include "light/shadow.glsl"
#include "raster/depth_buffer.glsl"
#include "whitted/sky_light.glsl"

#ifndef RASTERIZED
#define RASTERIZED 0   // the hits are the rasterizer's
#define FROM_DEPTH 1   // positions come from its depth buffer
#define LIGHTS_ONLY 0  // for the lights that one dispatch has no room for
#endif

layout(binding = UNIT_HITS) uniform usampler2D hits;
layout(binding = IMAGE_FILM, rgba32f) uniform image2D film;

const float LEAST_WEIGHT = 1.0 / 256.0;  // a weaker ray is left to the environment
const uint MOST_LAYERS = 64u;

ivec2 pixel;
int waiting;    // the rays on this pixel's stack
vec3 gathered;  // what this dispatch adds to the film
SkyLight sky;
float sky_choice;

// `throughput` times the lobe's radiance reaches the pixel, unless something is in the way.
void add_sky_light(vec3 throughput, vec3 origin, SkyLobe lobe) {
  vec3 light = throughput * lobe.radiance;
  if (SKY_SHADOWS == 0) {
    gathered += light;
    return;
  }
  float total = mean_of(sky.total);
  if (replaces(mean_of(light), total, sky_choice)) {
    sky.origin = origin;
    sky.lobe = lobe;
  }
  sky.total += light;
}

// On the triangle's near side if `side` is 1, and on its far side if it is -1.
void add_diffuse_light(Surface surface, vec3 normal, float side, vec3 throughput) {
  vec3 outward = side * surface.face_normal;
  add_sky_light(throughput, ray_from(surface, outward).origin,
                SkyLobe(side * normal, 1.0, outward, diffuse_environment(side * normal)));
}

void follow(PendingRay ray) {
  if (largest(ray.throughput) >= LEAST_WEIGHT && waiting < RAY_STACK_SIZE &&
      ray.layers < MOST_LAYERS) {
    store_pending(pixel, waiting++, ray);
  } else if (ray.bounces > 0u) {
    add_sky_light(ray.throughput, ray.origin + ray.t_min * ray.direction,
                  SkyLobe(ray.direction, 100.0, ray.direction, ray.miss_radiance));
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

// What the surface passes on of a light behind it. A thin wall's lobe is its specular one,
// mirrored.
vec3 transmitted(Appearance appearance, Lobes lobes, vec3 v, vec3 l, float least_alpha) {
  vec3 sum = diffused_through(appearance, lobes, l);
  if (HAS_TRANSMISSION == 0 || appearance.solid) return sum;
  vec3 mirrored = reflect(l, appearance.normal);
  return sum + lobes.transmission * ggx_lobe(base_facets(appearance, least_alpha), v, mirrored,
                                             unit_or(v + mirrored, appearance.normal));
}

vec3 direct_light(PendingRay ray, Surface surface, float t, Appearance appearance, Lobes lobes) {
  vec3 v = -ray.direction;
  float least_alpha = least_alpha_for(ray, surface, t);
  bool transmits =
      (appearance.transmission > 0.0 && !appearance.solid) || appearance.diffuse_transmission > 0.0;
  vec3 sum = vec3(0.0);
  for (int i = pass.lights.x; i < pass.lights.y; ++i) {
    Illumination light = illumination_at(surface.position, load_light(i));
    vec3 radiance = light.irradiance * reflected(appearance, lobes, v, light.to_light, least_alpha);
    Surface lit_side = surface;
    if (transmits && dot(surface.face_normal, light.to_light) < 0.0) {
      radiance = light.irradiance * transmitted(appearance, lobes, v, light.to_light, least_alpha);
      lit_side.face_normal = -surface.face_normal;
      lit_side.bulge = vec3(0.0);
    }
    if (SHADOWS != 0 && largest(radiance) > 0.0) {
      radiance *= transmittance(shadow_ray(lit_side, light.to_light, light.reach),
                                media_toward(lit_side.face_normal, surface, ray.media));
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
                    vec3(0.0), from.layers, vec2(width, min(spread, 1.0)), NOTHING, NOTHING,
                    media_toward(direction, surface, from.media));
}

// `direction`, mirrored in the triangle if it is not on the side given by the sign of `side`.
vec3 kept_on_side(vec3 direction, Surface surface, float side) {
  return dot(direction, surface.face_normal) * side < 0.0 ? reflect(direction, surface.face_normal)
                                                          : direction;
}

// A microfacet for the ray to meet. The steepest are left out: their rays stray far, and with few
// samples they would show as specks and not as haze.
vec3 facet_for(PendingRay ray, Facets facets, uint purpose) {
  const float KEPT = 0.85;
  vec2 random = even_random(pixel, 2u * ray.bounces + purpose) * vec2(1.0, KEPT);
  return sample_visible_normal(facets, -ray.direction, random);
}

// The middle of a lobe. A rough one leans toward the normal (Lagarde and de Rousiers 2014). An
// anisotropic one is read where a cylinder across the grain would mirror the ray (McAuley 2015).
vec3 lobe_middle(vec3 direction, Facets facets) {
  vec3 n = facets.frame[2], across = facets.frame[1];
  if (HAS_ANISOTROPY != 0) {
    vec3 on_cylinder = unit_or(across * dot(direction, across) - direction, n);
    n = unit_or(mix(n, on_cylinder, sqrt(facets.alpha.x) - sqrt(facets.alpha.y)), n);
  }
  return normalize(mix(reflect(direction, n), n, facets.alpha.y * facets.alpha.y));
}

// A reflection is traced where the surface is smooth. Where it is rough, and wherever the ray hits
// nothing, it shows the blurred environment, which has no noise.
void add_reflection(PendingRay from, Surface surface, float t, Facets facets, float occlusion,
                    vec3 throughput) {
  float roughness = sqrt(facets.alpha.x);
  vec3 middle = lobe_middle(from.direction, facets);
  float blur = HAS_ANISOTROPY != 0 ? 0.5 * (roughness + sqrt(facets.alpha.y)) : roughness;
  vec3 radiance = blurred_environment(middle, blur, gathering_spread(from, surface, t));
  float traced = HAS_GLOSS != 0 && from.bounces < pass.bounces
                     ? 1.0 - smoothstep(TRACED_ROUGHNESS, UNTRACED_ROUGHNESS, roughness)
                     : 0.0;
  float exponent = clamp(0.5 / max(blur * blur * blur * blur, 1e-6), 1.0, 1e3);
  add_sky_light(throughput * (1.0 - traced) * occlusion,
                ray_from(surface, surface.face_normal).origin,
                SkyLobe(middle, exponent, surface.face_normal, radiance));
  if (traced == 0.0) return;

  vec3 facet = facet_for(from, facets, 0u);
  vec3 direction = kept_on_side(reflect(from.direction, facet), surface, 1.0);
  PendingRay ray = bounced(from, surface, t, direction, roughness);
  ray.throughput = throughput * traced;
  ray.miss_radiance = occlusion * radiance;
  follow(ray);
}

// Bends a ray into or out of a solid, or scatters it through a rough thin wall. What the denser
// side reflects depends on the angle on the other, and is moved from the one lobe to the other. A
// solid that disperses sends a ray for each channel.
void add_refraction(PendingRay from, Surface surface, float t, Appearance appearance,
                    inout Lobes lobes) {
  vec3 facet = facet_for(from, base_facets(appearance, 0.0), 1u);
  float glass = appearance.transmission * (1.0 - appearance.metallic);
  int rays = disperses(appearance) ? 3 : 1;
  for (int i = 0; i < rays; ++i) {
    vec3 channels = rays == 1 ? vec3(1.0) : vec3(equal(ivec3(i), ivec3(0, 1, 2)));
    float eta = rays == 1 ? appearance.eta : dispersed_eta(appearance, float(i - 1));
    vec3 direction = appearance.solid ? refract(from.direction, facet, 1.0 / eta)
                                      : reflect(reflect(from.direction, facet), appearance.normal);
    vec3 through = lobes.transmission;
    if (eta < 1.0) {
      vec3 fresnel = glass_fresnel(appearance, eta, -dot(from.direction, facet));
      lobes.specular = mix(lobes.specular, lobes.below_sheen * fresnel, glass * channels);
      through = lobes.below_sheen * glass * (1.0 - fresnel) * appearance.base_color;
    }
    direction = kept_on_side(unit_or(direction, from.direction), surface, -1.0);
    PendingRay ray = bounced(from, surface, t, direction, appearance.roughness);
    ray.throughput = from.throughput * through * channels;
    ray.miss_radiance = blurred_environment(direction, 0.5 * appearance.roughness, ray.cone.y);
    follow(ray);
  }
}

// Gives the surface's shape, as occlusion/sums.glsl has it.
vec3 shade(PendingRay ray, Hit hit) {
  Intersection intersection = intersect_hit(ray_of(ray), hit);
  float t = RASTERIZED != 0 ? intersection.t : hit.t;
  vec3 barycentrics = FROM_DEPTH != 0 ? barycentrics_near(position_from_depth(pixel), hit)
                                      : intersection.barycentrics;
  Surface surface = surface_at(hit, barycentrics, ray.direction, ray.cone.x + ray.cone.y * abs(t));
  vec3 v = -ray.direction;
  ray.media = media_before(surface, ray.media);
  Appearance appearance = appearance_at(surface, v, ray.media);
  // A masked surface that was found is there, whatever a coarser mip level says.
  if (load_material(surface.material).alpha_mode == ALPHA_MASK) appearance.coverage = 1.0;
  Lobes lobes = lobes_of(appearance, v);

  vec3 arriving = ray.throughput * medium_transmittance(ray.media, t - ray.t_min);
  ray.throughput = arriving * appearance.coverage;
  if (HAS_LIGHTS != 0) {
    gathered += ray.throughput * direct_light(ray, surface, t, appearance, lobes);
  }
  if (LIGHTS_ONLY != 0) return vec3(0.0);
  gathered += ray.throughput * appearance.emission * (1.0 - lobes.clearcoat);
  if (appearance.unlit && ray.bounces == 0u) add_unlit(pixel, mean_of(ray.throughput));
  vec3 unoccluded = ray.throughput * appearance.occlusion;
  add_diffuse_light(surface, appearance.normal, 1.0, unoccluded * (lobes.diffuse + lobes.sheen));
  if (HAS_DIFFUSE_TRANSMISSION != 0) {
    add_diffuse_light(surface, appearance.normal, -1.0, unoccluded * lobes.diffuse_transmission);
  }

  // With no bounce left, glass is only seen through, as it is in the raster view.
  bool bends = (appearance.solid || appearance.roughness + appearance.anisotropy > 0.0) &&
               ray.bounces < pass.bounces;
  if (HAS_SEE_THROUGH) {
    PendingRay onward = ray;
    onward.throughput =
        arriving - ray.throughput + (bends ? vec3(0.0) : ray.throughput * lobes.transmission);
    onward.t_min = t;
    onward.crossed_instance = hit.instance;
    onward.crossed_triangle = hit.triangle;
    onward.media = bends ? ray.media : media_beyond(surface, ray.media);
    ++onward.layers;
    follow(onward);
  }
  if (appearance.transmission > 0.0 && bends) add_refraction(ray, surface, t, appearance, lobes);
  // The weaker rays go on the stack last and so are finished first, which keeps it low.
  add_reflection(ray, surface, t, base_facets(appearance, 0.0), appearance.occlusion,
                 ray.throughput * lobes.specular);
  if (HAS_CLEARCOAT != 0) {
    add_reflection(ray, surface, t, clearcoat_facets(appearance, 0.0), appearance.occlusion,
                   ray.throughput * lobes.clearcoat);
  }
  return vec3(view_from_world(pass.camera, surface.normal).xy, length(surface.position));
}

void main() {
  PendingRay ray;
  if (!take_ray(pixel, ray, waiting)) return;
  gathered = vec3(0.0);
  bool keeps_sky = SKY_SHADOWS != 0 && LIGHTS_ONLY == 0;
  if (keeps_sky) sky = load_sky_light(pixel);
  sky_choice = blue_noise(pixel, FOR_SKY_LOBE + ray.bounces + 2048u * ray.layers).x;
  float sky_before = mean_of(sky.total);

  uvec4 found = texelFetch(hits, pixel, 0);
  vec3 shape = shade(ray, Hit(found.x, found.y, uintBitsToFloat(found.z)));
  sky.shape += (mean_of(sky.total) - sky_before) * shape;
  if (keeps_sky) store_sky_light(pixel, sky);
  imageStore(film, pixel, imageLoad(film, pixel) + vec4(gathered, 0.0));
  if (LIGHTS_ONLY == 0 && waiting > 0) queue_pixel(pixel, waiting);
  check_loop_budget();
}
