#version 450
#extension GL_GOOGLE_include_directive : require
// One point of each path (Kajiya 1986): adds what it emits, queues a connection to a light, and
// sends the path on or ends it.

#include "path/guides.glsl"
#include "path/next_event.glsl"
#include "path/state.glsl"
#include "status.glsl"

const uint MOST_LAYERS = 256u;  // that a path passes straight through

void queue_connection(ivec2 pixel, Ray ray, vec3 light) {
  uint place = atomicAdd(connection_queue.count, 1u);
  if (place % uint(GROUP_SIZE) == 0u) atomicAdd(connection_queue.groups, 1u);
  connections[place] =
      Connection(ray.origin, ray.t_max, ray.direction, pixel.x | pixel.y << 16, light, 0u);
}

// In a mirror or behind clear glass, the denoiser is better guided by the next surface.
bool is_clear(Bsdf bsdf) {
  return bsdf.look.roughness < 0.1 && bsdf.chances.x < 0.2;
}

void guide(ivec2 pixel, PathState path, Surface surface, Bsdf bsdf, vec3 emitted) {
  History history = unpacked(path.history);
  if (history.guided) return;
  float first = float(history.bounces == 0u);
  vec3 share = path.weight * bsdf.look.coverage;
  vec3 albedo = is_clear(bsdf) ? vec3(0.0) : share * bsdf.albedo;
  albedo += (1.0 - first) * min(emitted, path.weight);
  vec3 normal = bsdf.look.normal * (is_clear(bsdf) ? 0.25 * first : mean_of(share));
  float depth = linear_depth(pass.camera, surface.position);
  add_guides(pixel, vec4(albedo, first), vec4(normal, first * depth), first * emitted);
}

// Russian roulette: a path that would carry little goes on less often, and then counts for more.
float survival_chance(vec3 weight, History history) {
  if (history.bounces == 0u) return float(largest(weight) > 0.0);
  return min(sqrt(largest(weight)), 1.0);
}

// False if the path ends here.
bool go_on(ivec2 pixel, Surface surface, Bsdf bsdf, inout PathState path) {
  History history = unpacked(path.history);
  ++history.surfaces;
  vec3 random = vec3(path_random(pixel, history.surfaces, FOR_DIRECTION),
                     path_random(pixel, history.surfaces, FOR_REFRACTION).x);
  vec3 scattering_share =
      history.bounces <= pass.bounces ? bsdf.look.coverage * bsdf.albedo : vec3(0.0);
  bool may_pass = HAS_SEE_THROUGH && history.surfaces - history.bounces < MOST_LAYERS;
  vec3 passing = may_pass ? bsdf.passing : vec3(0.0);
  float survival = survival_chance(path.weight * (scattering_share + passing), history);
  if (!happens(survival, random.x)) return false;

  vec2 odds = sqrt(vec2(mean_of(passing), mean_of(scattering_share)));
  float passing_chance = may_pass ? odds.x / (odds.x + odds.y) : 0.0;
  if (HAS_SEE_THROUGH && happens(passing_chance, random.x)) {
    // It stays the same ray, so that the light it finds is weighed as a shadow ray's would be.
    path.weight *= passing / (survival * passing_chance);
    path.t_min = path.t;
    path.history = packed_history(history);
    return true;
  }

  vec3 l;
  if (!sample_direction(bsdf, random, l)) return false;
  Scattering scattered = scattering(bsdf, l, false);
  float density = scattered.density * survival * (1.0 - passing_chance);
  ++history.bounces;
  history.guided = history.guided || !is_clear(bsdf);
  Ray ray = ray_from(surface, l);
  path = PathState(ray.origin, ray.t_min, l, ray.t_max,
                   path.weight * bsdf.look.coverage * scattered.value / density, scattered.density,
                   NOTHING, NOTHING, 0.0, packed_history(history), vec2(0.0), vec2(0.0));
  return density > 0.0 && largest(path.weight) > 0.0;
}

void main() {
  ivec2 pixel;
  int note;
  if (!take_queued_pixel(pixel, note)) return;
  PathState path = paths[band_index(pixel)];
  History history = unpacked(path.history);
  Hit hit = Hit(path.instance, path.triangle, path.t);
  Surface surface = surface_on_ray(Ray(path.origin, path.direction, 0.0, 0.0), hit, path.cone);
  Look look = look_at(surface, -path.direction);
  // A masked surface that was found is there, whatever a coarser mip level says.
  if (materials[surface.material].alpha_mode == ALPHA_MASK) look.coverage = 1.0;
  Bsdf bsdf = bsdf_of(look, surface.face_normal, surface.front, -path.direction);
  path.weight *= surviving(surface, look, hit.t - path.t_min);

  vec3 emitted = vec3(0.0);
  if (EMITTER_CANDIDATES > 0 || HAS_UNLIT != 0 || (USED_SLOTS >> SLOT_EMISSION & 1) != 0) {
    float density = float(EMITTER_CANDIDATES) * emitter_density(hit, surface.edges, path.direction);
    emitted = path.weight * bsdf.emission * found_share(density, path.density);
    add_to_film(pixel, vec4(emitted, 0.0));
  }
  guide(pixel, path, surface, bsdf, emitted);

  // The ray after the last bounce only looks for light.
  if (history.bounces <= pass.bounces) {
    Ray ray;
    vec3 light = path.weight * look.coverage *
                 next_event(surface, bsdf, path_random(pixel, history.surfaces + 1u, FOR_LIGHT),
                            path_random(pixel, history.surfaces + 1u, FOR_CHOICES), ray);
    if (largest(light) > 0.0) queue_connection(pixel, ray, light);
  }

  if (go_on(pixel, surface, bsdf, path)) {
    paths[band_index(pixel)] = path;
    queue_pixel(pixel, 0);
  }
  check_loop_budget();
}
