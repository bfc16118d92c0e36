// Fresnel reflectance: of a bare surface, and under a thin film as KHR_materials_iridescence has it
// (Belcour and Barla 2017, "A practical extension to microfacet theory for the modeling of varying
// iridescence").
#ifndef FRESNEL_GLSL
#define FRESNEL_GLSL

#include "common/pass.glsl"

vec3 schlick(vec3 f0, float f90, float cosine) {
  float x = 1.0 - saturate(cosine);
  return mix(f0, vec3(f90), x * x * x * x * x);
}

// The colour of the spectrum cos(2 pi difference / wavelength), with lengths in nanometres. The
// paper fits Gaussians over 1 / wavelength to the eye's X, Y and Z, and a second one to X.
vec3 fringe_color(float difference) {
  const vec4 AREAS = vec4(0.8466, 1.0002, 1.0011, 0.1539);
  const vec4 CENTERS = vec4(1.6810, 1.7953, 2.2084, 2.2399) * 1e-3;
  const vec4 SPREADS = vec4(4.3278, 9.3046, 6.6121, 4.5282) * 1e-9;
  const mat3 REC709_FROM_XYZ =
      mat3(3.2405, -0.9693, 0.0556, -1.5371, 1.8760, -0.2040, -0.4985, 0.0416, 1.0572);
  float turns = 2.0 * PI * min(difference, 1e5);
  vec4 parts = AREAS * cos(CENTERS * turns) * exp(-SPREADS * turns * turns);
  return REC709_FROM_XYZ * (parts.xyz + vec3(parts.w, 0.0, 0.0));
}

// Airy's sum of the reflections within the film: its mean and its first two harmonics.
vec3 thin_film_reflectance(vec3 base_f0, float film_index, float thickness, float cosine) {
  vec3 root_f0 = sqrt(min(base_f0, 0.9999));
  vec3 base_index = (1.0 + root_f0) / (1.0 - root_f0);
  float inner_cosine = sqrt(saturate(1.0 - (1.0 - cosine * cosine) / (film_index * film_index)));
  float top_step = (film_index - 1.0) / (film_index + 1.0);
  vec3 bottom_step = (base_index - film_index) / (base_index + film_index);
  float top = schlick(vec3(top_step * top_step), 1.0, cosine).x;
  vec3 bottom = schlick(bottom_step * bottom_step, 1.0, inner_cosine);

  vec3 from_below = (1.0 - top) * (1.0 - top) * bottom / max(1.0 - top * bottom, 1e-4);
  // A wave turns over when a denser medium reflects it.
  vec3 round_trip = -sign(bottom_step) * sqrt(top * bottom);
  float difference = 2.0 * film_index * thickness * inner_cosine;
  vec3 fringes =
      round_trip * (fringe_color(difference) + round_trip * fringe_color(2.0 * difference));
  return clamp(top + from_below + 2.0 * (from_below - (1.0 - top)) * fringes, 0.0, 1.0);
}

#endif
