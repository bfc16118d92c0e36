#version 450
#extension GL_GOOGLE_include_directive : require
// One point of each path (Kajiya 1986): adds what it emits, connects it to a light, and sends the
// path on or ends it.

#define STARTS 0

#include "common/side_queue.glsl"
#include "common/status.glsl"
#include "path/extend.glsl"
#include "path/next_event.glsl"

const uint MOST_LAYERS = 256u;  // that a path passes straight through

bool may_be_open(Hit hit, bool punctual) {
  Material material = load_material(surface_at(hit, vec3(1.0), vec3(1.0), 0.0).material);
  return material.alpha_mode != ALPHA_OPAQUE ||
         (material.transmission > 0.0 && (material.solid == 0u || punctual));
}

// The light, if nothing is in its way. What may get through all the same is left to cross.comp.
vec3 unshadowed(ivec2 pixel, Connection connection) {
  Hit blocker = traverse(connection.ray, NO_HIT, true);
  if (blocker.instance == NOTHING)
    return connection.light * medium_transmittance(connection.media, connection.ray.t_max);
  if (HAS_CROSSINGS && may_be_open(blocker, connection.punctual)) {
    store_connection(pixel, connection);
    queue_aside(pixel, 0);
  }
  return vec3(0.0);
}

// In a mirror or behind clear glass, the denoiser is better guided by the next surface.
bool is_clear(Bsdf bsdf) {
  return bsdf.appearance.roughness < 0.1 && bsdf.chances.x < 0.3;
}

Guides guides_at(Path path, Surface surface, Bsdf bsdf, vec3 emitted) {
  if (path.guided) return NO_GUIDES;
  float first = float(path.surfaces == 0u);
  vec3 weight = path.throughput * bsdf.appearance.coverage;
  vec3 albedo = is_clear(bsdf) ? vec3(0.0) : weight * bsdf.albedo;
  albedo += (1.0 - first) * min(emitted, path.throughput);
  vec3 normal = bsdf.appearance.normal * (is_clear(bsdf) ? 0.25 * first : mean_of(weight));
  float depth = linear_depth(pass.camera, surface.position);
  bool forks = largest(bsdf.passing) > 0.0 || (is_clear(bsdf) && bsdf.appearance.metallic < 1.0);
  return Guides(vec4(albedo, first), vec4(normal, first * depth), first * vec4(emitted, forks));
}

// Russian roulette: a path that would carry little goes on less often, and then counts for more.
// The factor is the one that gave a Lambert room the least noise for its time.
float survival_probability(vec3 weight, uint bounces) {
  if (bounces == 0u) return float(largest(weight) > 0.0);
  return min(1.6 * sqrt(largest(weight)), 1.0);
}

// False if the path ends here.
bool go_on(ivec2 pixel, Surface surface, Bsdf bsdf, inout Path path) {
  ++path.surfaces;
  vec3 random = vec3(path_random(pixel, path.surfaces, FOR_DIRECTION),
                     path_random(pixel, path.surfaces, FOR_REFRACTION).x);
  vec3 scattering_weight =
      path.bounces <= pass.bounces ? bsdf.appearance.coverage * bsdf.albedo : vec3(0.0);
  bool may_pass = HAS_OPENINGS != 0 && path.surfaces - path.bounces < MOST_LAYERS;
  vec3 passing = may_pass ? bsdf.passing : vec3(0.0);
  float survival =
      survival_probability(path.throughput * (scattering_weight + passing), path.bounces);
  if (!happens(survival, random.x)) return false;

  vec2 odds = sqrt(vec2(mean_of(passing), mean_of(scattering_weight)));
  float passing_chance = may_pass ? odds.x / (odds.x + odds.y) : 0.0;
  if (HAS_OPENINGS != 0 && happens(passing_chance, random.x)) {
    // It stays the same ray, so that the light it finds is weighed as a shadow ray's would be.
    path.throughput *= passing / (survival * passing_chance);
    path.ray.t_min = path.hit.t;
    return true;
  }

  vec3 l;
  if (!sample_direction(bsdf, random, l)) return false;
  Scattering scattered = scattering(bsdf, l, false);
  float pdf = scattered.pdf * survival * (1.0 - passing_chance);
  ++path.bounces;
  path.guided = path.guided || !is_clear(bsdf);
  path.ray = ray_from(surface, l);
  path.media = media_toward(l, surface, path.media);
  path.throughput *= bsdf.appearance.coverage * scattered.value / pdf;
  path.pdf = scattered.pdf;
  path.hit = NO_HIT;
  return pdf > 0.0 && largest(path.throughput) > 0.0;
}

// From the first solid that disperses, a path stands for one wavelength and lights one channel.
void disperse(ivec2 pixel, inout Appearance appearance, inout Path path) {
  if (!disperses(appearance)) return;
  float from_red = 3.0 * path_random(pixel, 0u, FOR_WAVELENGTH).x;
  appearance.eta = dispersed_eta(appearance, from_red - 1.5);
  if (!path.dispersed) path.throughput *= 3.0 * vec3(equal(ivec3(from_red), ivec3(0, 1, 2)));
  path.dispersed = true;
}

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Path path = load_path(pixel);
  vec3 v = -path.ray.direction;
  Surface surface = surface_on_ray(path.ray, path.hit, vec2(0.0));
  path.media = media_before(surface, path.media);
  path.throughput *= medium_transmittance(path.media, path.hit.t - path.ray.t_min);
  Appearance appearance = appearance_at(surface, v, path.media);
  disperse(pixel, appearance, path);
  Bsdf bsdf = bsdf_of(appearance, surface.face_normal, v);

  vec3 emitted = vec3(0.0);
  if (HAS_EMISSION != 0) {
    float pdf = float(EMITTER_CANDIDATES) * area_light_pdf(path.hit, surface.edges, v);
    emitted = path.throughput * bsdf.emission * bsdf_mis_weight(pdf, path.pdf);
  }
  if (appearance.unlit && path.bounces == 0u)
    add_unlit(pixel, mean_of(path.throughput) * appearance.coverage);
  Guides guides = guides_at(path, surface, bsdf, emitted);

  Connection connection =
      next_event(path, surface, bsdf, path_random(pixel, path.surfaces + 1u, FOR_LIGHT),
                 path_random(pixel, path.surfaces + 1u, FOR_CHOICES));
  // The ray after the last bounce only looks for what emits.
  connection.light *=
      path.bounces <= pass.bounces ? path.throughput * bsdf.appearance.coverage : vec3(0.0);
  bool goes_on = go_on(pixel, surface, bsdf, path);

  // The rays come last, so that the material need not be kept through their loops.
  vec4 light = vec4(emitted, 0.0);
  if (largest(connection.light) > 0.0) light.rgb += unshadowed(pixel, connection);
  if (goes_on) extend(pixel, path, light, guides);
  add_to_film(pixel, light);
  add_guides(pixel, guides);
  check_loop_budget();
}
