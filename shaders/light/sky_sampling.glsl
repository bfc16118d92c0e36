// Directions for the rays that look for the environment's shadows, outside the path tracer.
#ifndef SKY_SAMPLING_GLSL
#define SKY_SAMPLING_GLSL

#include "common/sobol.glsl"
#include "light/environment.glsl"
#include "material/microfacet.glsl"

// Directions of equal power. a: the pdf of a direction over the map's brightness there.
layout(binding = UNIT_SKY_DIRECTIONS) uniform sampler2D sky_directions;

// The purposes of their random numbers.
const uint FOR_SKY_DIRECTION = 0u, FOR_SKY_CHOICES = 1u, FOR_SKY_BOUNCE = 2u, FOR_GROUND_PLACE = 3u;
const uint FOR_SKY_LOBE = 4u;  // and those after it

// The directions from which a surface gathers: a power of the cosine, cut off at the triangle.
struct SkyLobe {
  vec3 axis;
  float exponent;  // 1 for Lambert
  vec3 face_normal;
  vec3 radiance;  // the environment's mean over it
};

// On average, `weight` is 1, and `weight * radiance` is the lobe's radiance over its brightness.
struct SkySample {
  vec3 direction;
  float weight;
  vec3 radiance;
};

// Weighed by the balance heuristic. No direction is quite black, so that a ratio is always defined.
SkySample weighed_sky_sample(SkyLobe lobe, vec3 direction, float cosine, float pdf_scale) {
  vec3 radiance = sharp_environment(direction, PI / float(SKY_GRID_ROWS));
  float lobe_pdf = (lobe.exponent + 1.0) / (2.0 * PI) * pow(max(cosine, 1e-6), lobe.exponent);
  float map_pdf = pdf_scale * mean_of(radiance / max(pass.environment_color, 1e-30));
  return SkySample(direction, lobe_pdf / max(lobe_pdf + map_pdf, 1e-30),
                   radiance / max(mean_of(lobe.radiance), 1e-30) + 1e-3);
}

// The lobe and the map each offer a direction, and one is kept by resampling. `bounce` is how
// bright a blocked direction may be, over the lobe's mean.
SkySample sample_sky(SkyLobe lobe, float bounce, vec2 random, float choice) {
  float cosine = pow(1.0 - random.y, 1.0 / (lobe.exponent + 1.0));
  float angle = 2.0 * PI * random.x;
  vec3 direction =
      frame_about(lobe.axis) *
      vec3(sqrt(saturate(1.0 - cosine * cosine)) * vec2(cos(angle), sin(angle)), cosine);
  if (dot(direction, lobe.face_normal) < 0.0) direction = reflect(direction, lobe.face_normal);
  if (HAS_ENVIRONMENT_MAP == 0) {
    return SkySample(direction, 1.0, lobe.radiance / max(mean_of(lobe.radiance), 1e-30) + 1e-3);
  }
  vec4 texel = texelFetch(sky_directions, ivec2(random * vec2(textureSize(sky_directions, 0))), 0);
  vec3 bright = world_from_map(texel.xyz);
  SkySample held = weighed_sky_sample(lobe, direction, cosine, texel.a);
  SkySample other = weighed_sky_sample(lobe, bright, dot(bright, lobe.axis), texel.a);
  float total = held.weight * (mean_of(held.radiance) + bounce);
  float offered =
      dot(bright, lobe.face_normal) > 0.0 ? other.weight * (mean_of(other.radiance) + bounce) : 0.0;
  if (replaces(offered, total, choice)) held = other;
  held.weight = total / (mean_of(held.radiance) + bounce);
  return held;
}

#endif
