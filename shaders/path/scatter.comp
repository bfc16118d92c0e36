#version 450
#extension GL_GOOGLE_include_directive : require
// One point of each path (Kajiya 1986): adds what it emits, queues a connection to a light, and
// sends the path on or ends it.

#include "path/guides.glsl"
#include "path/next_event.glsl"
#include "path/state.glsl"
#include "status.glsl"

const uint MOST_LAYERS = 256u;  // that a path passes straight through

layout(std430, binding = STORAGE_CONNECTION_QUEUE) buffer ConnectionQueue {
  QueueHeader header;
  uint entries[];
}
connection_queue;

void queue_connection(ivec2 pixel, Connection connection) {
  store_connection(pixel, connection);
  uint place = atomicAdd(connection_queue.header.count, 1u);
  if (place % uint(GROUP_SIZE) == 0u) atomicAdd(connection_queue.header.groups, 1u);
  connection_queue.entries[place] = uint(pixel.x) | uint(pixel.y) << 12;
}

// In a mirror or behind clear glass, the denoiser is better guided by the next surface.
bool is_clear(Bsdf bsdf) {
  return bsdf.look.roughness < 0.1 && bsdf.chances.x < 0.3;
}

void guide(ivec2 pixel, Path path, Surface surface, Bsdf bsdf, vec3 emitted) {
  if (path.guided) return;
  float first = float(path.surfaces == 0u);
  vec3 share = path.weight * bsdf.look.coverage;
  vec3 albedo = is_clear(bsdf) ? vec3(0.0) : share * bsdf.albedo;
  albedo += (1.0 - first) * min(emitted, path.weight);
  vec3 normal = bsdf.look.normal * (is_clear(bsdf) ? 0.25 * first : mean_of(share));
  float depth = linear_depth(pass.camera, surface.position);
  bool forks = largest(bsdf.passing) > 0.0 || (is_clear(bsdf) && bsdf.look.metallic < 1.0);
  add_guides(pixel, vec4(albedo, first), vec4(normal, first * depth), first * vec4(emitted, forks));
}

// Russian roulette: a path that would carry little goes on less often, and then counts for more.
float survival_chance(vec3 weight, uint bounces) {
  if (bounces == 0u) return float(largest(weight) > 0.0);
  return min(sqrt(largest(weight)), 1.0);
}

// False if the path ends here.
bool go_on(ivec2 pixel, Surface surface, Bsdf bsdf, inout Path path) {
  ++path.surfaces;
  vec3 random = vec3(path_random(pixel, path.surfaces, FOR_DIRECTION),
                     path_random(pixel, path.surfaces, FOR_REFRACTION).x);
  vec3 scattering_share =
      path.bounces <= pass.bounces ? bsdf.look.coverage * bsdf.albedo : vec3(0.0);
  bool may_pass = HAS_OPENINGS != 0 && path.surfaces - path.bounces < MOST_LAYERS;
  vec3 passing = may_pass ? bsdf.passing : vec3(0.0);
  float survival = survival_chance(path.weight * (scattering_share + passing), path.bounces);
  if (!happens(survival, random.x)) return false;

  vec2 odds = sqrt(vec2(mean_of(passing), mean_of(scattering_share)));
  float passing_chance = may_pass ? odds.x / (odds.x + odds.y) : 0.0;
  if (HAS_OPENINGS != 0 && happens(passing_chance, random.x)) {
    // It stays the same ray, so that the light it finds is weighed as a shadow ray's would be.
    path.weight *= passing / (survival * passing_chance);
    path.ray.t_min = path.hit.t;
    return true;
  }

  vec3 l;
  if (!sample_direction(bsdf, random, l)) return false;
  Scattering scattered = scattering(bsdf, l, false);
  float density = scattered.density * survival * (1.0 - passing_chance);
  ++path.bounces;
  path.guided = path.guided || !is_clear(bsdf);
  path.ray = ray_from(surface, l);
  path.weight *= bsdf.look.coverage * scattered.value / density;
  path.density = scattered.density;
  path.hit = NO_HIT;
  return density > 0.0 && largest(path.weight) > 0.0;
}

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  Path path = load_path(pixel);
  vec3 v = -path.ray.direction;
  Surface surface = surface_on_ray(path.ray, path.hit, vec2(0.0));
  Bsdf bsdf = bsdf_at(surface, v);
  path.weight *= surviving(surface, bsdf.look, path.hit.t - path.ray.t_min);

  vec3 emitted = vec3(0.0);
  if (HAS_EMISSION != 0) {
    float density = float(EMITTER_CANDIDATES) * emitter_density(path.hit, surface.edges, v);
    emitted = path.weight * bsdf.emission * found_share(density, path.density);
    add_to_film(pixel, vec4(emitted, 0.0));
  }
  guide(pixel, path, surface, bsdf, emitted);

  // The ray after the last bounce only looks for light.
  if (path.bounces <= pass.bounces) {
    Ray ray;
    vec3 light = path.weight * bsdf.look.coverage *
                 next_event(surface, bsdf, path_random(pixel, path.surfaces + 1u, FOR_LIGHT),
                            path_random(pixel, path.surfaces + 1u, FOR_CHOICES), ray);
    if (largest(light) > 0.0) queue_connection(pixel, Connection(ray, light));
  }

  if (go_on(pixel, surface, bsdf, path)) {
    store_path(pixel, path);
    queue_pixel(pixel, 0);
  }
  check_loop_budget();
}
