// Next-event estimation: light selection by resampled importance sampling (RIS). Each kind of
// source offers a candidate, and the one that would give more is likelier to get the shadow ray
// (Talbot et al. 2005, "Importance resampling for global illumination").
#ifndef PATH_NEXT_EVENT_GLSL
#define PATH_NEXT_EVENT_GLSL

#include "light/lights.glsl"
#include "path/bsdf.glsl"
#include "path/sources.glsl"
#include "path/state.glsl"

// Of more punctual lights than this, a point looks at a random fraction.
const int MOST_LIGHTS = 256;

struct Candidate {
  Ray ray;
  vec3 light;  // what arrives along the ray, over how likely it was to be chosen
  float pdf;   // for multiple importance sampling; 0 for a punctual light
};

const Candidate NO_CANDIDATE = Candidate(Ray(vec3(0.0), vec3(0.0), 0.0, 0.0), vec3(0.0), 0.0);

// A guess at how much light from l counts. It is 0 only where the truth is.
float importance(Bsdf bsdf, vec3 l) {
  float cosine = dot(bsdf.appearance.normal, l);
  bool reaches =
      max(cosine, dot(bsdf.face_normal, l)) > 0.0 || largest(bsdf.glass) > 0.0 || bsdf.behind > 0.0;
  return reaches ? max(abs(cosine), 0.05) : 0.0;
}

float target_weight(Bsdf bsdf, Illumination light) {
  return mean_of(light.irradiance) * importance(bsdf, light.to_light);
}

Candidate punctual_candidate(Surface surface, Bsdf bsdf, vec2 random) {
  int count = pass.lights.y;
  int stride = (count + MOST_LIGHTS - 1) / MOST_LIGHTS;
  int first = int(random.y * float(stride));
  float total = 0.0;
  for (int i = first; i < count; i += stride) {
    total += target_weight(bsdf, illumination_at(surface.position, load_light(i)));
  }
  Illumination light = Illumination(surface.face_normal, 0.0, vec3(0.0));
  float weight = 0.0, left = random.x * total;
  for (int i = first; i < count && left >= 0.0; i += stride) {
    light = illumination_at(surface.position, load_light(i));
    weight = target_weight(bsdf, light);
    left -= weight;
  }
  Ray ray = shadow_ray(surface, light.to_light, light.reach);
  if (max(dot(surface.face_normal, ray.direction), dot(bsdf.appearance.normal, ray.direction)) <=
      0.0) {
    ray.origin = ray_from(surface, ray.direction).origin;  // it shines through glass
  }
  if (sources.punctual_shadows == 0u) ray.t_max = -1.0;
  return Candidate(ray, light.irradiance * (weight > 0.0 ? float(stride) * total / weight : 0.0),
                   0.0);
}

Candidate environment_candidate(Surface surface, vec2 random) {
  float pdf;
  vec3 direction = sample_environment(random, pdf);
  return Candidate(ray_from(surface, direction), sharp_environment(direction, 0.0) / pdf, pdf);
}

// The tables know how strong an area light is but not how near, so several points compete.
Candidate area_light_candidate(Surface surface, Bsdf bsdf, vec2 random, float choice) {
  AreaLightSample point =
      AreaLightSample(Hit(0u, 0u, 1.0), vec3(1.0), surface.face_normal, 1.0, 0.0);
  float total = 0.0, held = 0.0;
  for (int i = 0; i < EMITTER_CANDIDATES; ++i) {
    vec2 shift = float(i) * vec2(0.618034, 1.0 / float(max(EMITTER_CANDIDATES, 1)));
    AreaLightSample other = sample_area_light(surface.position, fract(random + shift));
    float weight = other.nearness * importance(bsdf, other.direction);
    if (replaces(weight, total, choice) || i == 0) {
      point = other;
      held = weight;
    }
  }
  Surface emitter = surface_at(point.hit, point.barycentrics, point.direction, 0.0);
  vec3 radiance = bsdf_at(emitter, -point.direction).emission;
  if (is_hidden_twin(point.hit.triangle, emitter.front)) radiance = vec3(0.0);

  // Both ends stand clear of their surfaces, which must not hide them from each other.
  vec3 from = ray_from(surface, point.direction).origin;
  vec3 span = emitter.position + emitter.clearance * emitter.face_normal - from;
  Ray ray = Ray(from, unit_or(span, point.direction), 0.0, length(span) * (1.0 - 1e-4));
  float pdf = float(EMITTER_CANDIDATES) * point.pdf;
  return Candidate(ray, radiance * (held > 0.0 ? total / held / pdf : 0.0), pdf);
}

struct Reservoir {
  Candidate held;
  float weight;
  float total;
  float random;
};

// The root gives a weak kind its turn, since the strong one may well be hidden.
void offer(Candidate candidate, Bsdf bsdf, inout Reservoir reservoir) {
  float weight = sqrt(mean_of(candidate.light) * importance(bsdf, candidate.ray.direction));
  if (replaces(weight, reservoir.total, reservoir.random)) {
    reservoir.held = candidate;
    reservoir.weight = weight;
  }
}

// The ray to the chosen light, and what that gives the viewer.
Connection next_event(Path path, Surface surface, Bsdf bsdf, vec2 random, vec2 choices) {
  Reservoir reservoir = Reservoir(NO_CANDIDATE, 0.0, 0.0, choices.x);
  if (HAS_LIGHTS != 0) offer(punctual_candidate(surface, bsdf, random), bsdf, reservoir);
  if (HAS_ENVIRONMENT_MAP != 0 && HAS_ENVIRONMENT != 0) {
    offer(environment_candidate(surface, random), bsdf, reservoir);
  }
  if (EMITTER_CANDIDATES > 0)
    offer(area_light_candidate(surface, bsdf, random, choices.y), bsdf, reservoir);
  Ray ray = reservoir.held.ray;
  bool punctual = HAS_LIGHTS != 0 && reservoir.held.pdf == 0.0;
  Connection connection =
      Connection(ray, vec3(0.0), punctual, media_toward(ray.direction, surface, path.media));
  // Shadow rays to a punctual light go straight through solids, so an earlier one has counted this.
  bool counted = punctual && bsdf.appearance.solid && path.bounces > 0u &&
                 dot(surface.face_normal, ray.direction) < 0.0;
  if (reservoir.weight == 0.0 || counted) return connection;

  Scattering scattered = scattering(bsdf, ray.direction, punctual);
  vec3 weight =
      scattered.value * (punctual ? 1.0 : light_mis_weight(reservoir.held.pdf, scattered.pdf));
  // Roulette spares mirrors and glass their shadow rays, nearly all of which would add nothing.
  float chance = min(1e5 * largest(weight), 1.0);
  if (reservoir.random < chance) {
    connection.light =
        reservoir.held.light * weight * (reservoir.total / (reservoir.weight * chance));
  }
  return connection;
}

#endif
