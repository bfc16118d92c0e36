// Next-event estimation: chooses the one light that a point of a path is connected to. Each kind of
// source offers a candidate, and the one that would give more is likelier to get the shadow ray
// (Talbot et al. 2005, "Importance resampling for global illumination").
#ifndef PATH_NEXT_EVENT_GLSL
#define PATH_NEXT_EVENT_GLSL

#include "light/lights.glsl"
#include "path/bsdf.glsl"
#include "path/sources.glsl"
#include "path/state.glsl"

// Of more punctual lights than this, a point looks at a random share.
const int MOST_LIGHTS = 256;

struct Candidate {
  Ray ray;
  vec3 light;     // what arrives along the ray, over how likely it was to be chosen
  float density;  // for multiple importance sampling; 0 for a punctual light
};

const Candidate NO_CANDIDATE = Candidate(Ray(vec3(0.0), vec3(0.0), 0.0, 0.0), vec3(0.0), 0.0);

// A guess at how much light from l counts. It is 0 only where the truth is.
float welcome(Bsdf bsdf, vec3 l) {
  float cosine = dot(bsdf.look.normal, l);
  bool reaches = max(cosine, dot(bsdf.face_normal, l)) > 0.0 || largest(bsdf.glass) > 0.0;
  return reaches ? max(abs(cosine), 0.05) : 0.0;
}

// Whether the latest of a series replaces the one held, so that each ends up held in proportion to
// its worth.
bool replaces(float worth, inout float total, inout float random) {
  total += worth;
  return happens(worth > 0.0 ? worth / total : 0.0, random);
}

float worth_of(Bsdf bsdf, Illumination light) {
  return mean_of(light.irradiance) * welcome(bsdf, light.to_light);
}

Candidate punctual_candidate(Surface surface, Bsdf bsdf, vec2 random) {
  int count = pass.lights.y;
  int stride = (count + MOST_LIGHTS - 1) / MOST_LIGHTS;
  int first = int(random.y * float(stride));
  float total = 0.0;
  for (int i = first; i < count; i += stride) {
    total += worth_of(bsdf, illumination_at(surface.position, load_light(i)));
  }
  Illumination light = Illumination(surface.face_normal, 0.0, vec3(0.0));
  float worth = 0.0, left = random.x * total;
  for (int i = first; i < count && left >= 0.0; i += stride) {
    light = illumination_at(surface.position, load_light(i));
    worth = worth_of(bsdf, light);
    left -= worth;
  }
  Ray ray = shadow_ray(surface, light.to_light, light.reach);
  if (max(dot(surface.face_normal, ray.direction), dot(bsdf.look.normal, ray.direction)) <= 0.0) {
    ray.origin = ray_from(surface, ray.direction).origin;  // it shines through glass
  }
  if (sources.punctual_shadows == 0u) ray.t_max = -1.0;
  return Candidate(ray, light.irradiance * (worth > 0.0 ? float(stride) * total / worth : 0.0),
                   0.0);
}

Candidate environment_candidate(Surface surface, vec2 random) {
  float density;
  vec3 direction = sample_environment(random, density);
  return Candidate(ray_from(surface, direction), sharp_environment(direction, 0.0) / density,
                   density);
}

// The tables know how strong a lamp is but not how near, so several points compete.
Candidate emitter_candidate(Surface surface, Bsdf bsdf, vec2 random, float choice) {
  EmitterPoint point = EmitterPoint(Hit(0u, 0u, 1.0), vec3(1.0), surface.face_normal, 1.0, 0.0);
  float total = 0.0, held = 0.0;
  for (int i = 0; i < EMITTER_CANDIDATES; ++i) {
    vec2 shift = float(i) * vec2(0.618034, 1.0 / float(max(EMITTER_CANDIDATES, 1)));
    EmitterPoint other = sample_emitter(surface.position, fract(random + shift));
    float worth = other.nearness * welcome(bsdf, other.direction);
    if (replaces(worth, total, choice) || i == 0) {
      point = other;
      held = worth;
    }
  }
  Surface emitter = surface_at(point.hit, point.weights, point.direction, 0.0);
  Bsdf lamp = bsdf_at(emitter, -point.direction);
  vec3 radiance = lamp.emission * surviving(emitter, lamp.look, point.hit.t);

  // Both ends stand clear of their surfaces, which must not hide them from each other.
  vec3 from = ray_from(surface, point.direction).origin;
  vec3 span = emitter.position + emitter.clearance * emitter.face_normal - from;
  Ray ray = Ray(from, unit_or(span, point.direction), 0.0, length(span) * (1.0 - 1e-4));
  float density = float(EMITTER_CANDIDATES) * point.density;
  return Candidate(ray, radiance * (held > 0.0 ? total / held / density : 0.0), density);
}

struct Contest {
  Candidate held;
  float worth;
  float total;
  float random;
};

// The root gives a weak kind its turn, since the strong one may well be hidden.
void enter(Candidate candidate, Bsdf bsdf, inout Contest contest) {
  float worth = sqrt(mean_of(candidate.light) * welcome(bsdf, candidate.ray.direction));
  if (replaces(worth, contest.total, contest.random)) {
    contest.held = candidate;
    contest.worth = worth;
  }
}

// The ray to the chosen light, and what that gives the viewer.
Connection next_event(Surface surface, Bsdf bsdf, vec2 random, vec2 choices) {
  Contest contest = Contest(NO_CANDIDATE, 0.0, 0.0, choices.x);
  if (HAS_LIGHTS != 0) enter(punctual_candidate(surface, bsdf, random), bsdf, contest);
  if (HAS_ENVIRONMENT_MAP != 0 && HAS_ENVIRONMENT != 0) {
    enter(environment_candidate(surface, random), bsdf, contest);
  }
  if (EMITTER_CANDIDATES > 0)
    enter(emitter_candidate(surface, bsdf, random, choices.y), bsdf, contest);
  Ray ray = contest.held.ray;
  if (contest.worth == 0.0) return Connection(ray, vec3(0.0));

  bool punctual = HAS_LIGHTS != 0 && contest.held.density == 0.0;
  Scattering scattered = scattering(bsdf, ray.direction, punctual);
  vec3 share =
      scattered.value * (punctual ? 1.0 : aimed_share(contest.held.density, scattered.density));
  // Roulette spares mirrors and glass their shadow rays, nearly all of which would add nothing.
  float chance = min(1e5 * largest(share), 1.0);
  if (contest.random >= chance) return Connection(ray, vec3(0.0));
  return Connection(ray, contest.held.light * share * (contest.total / (contest.worth * chance)));
}

#endif
