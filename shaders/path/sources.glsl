// The light that a path can both aim at and run into: the environment's map and the area lights,
// which are emissive triangles. Pdfs are for each unit of solid angle.
#ifndef PATH_SOURCES_GLSL
#define PATH_SOURCES_GLSL

#include "bvh/geometry.glsl"
#include "light/environment.glsl"
#include "path/tables.glsl"

// ---- The environment ----

float pdf_in_cell(float chance, vec3 direction) {
  float cells = float(sources.grid_size.x * sources.grid_size.y);
  return chance * cells / (2.0 * PI * PI * max(length(map_from_world(direction).xz), 1e-9));
}

vec3 sample_environment(vec2 random, out float pdf) {
  Draw draw = draw_from(sources.environment, random);
  vec2 uv = (vec2(draw.items) + draw.within) / vec2(sources.grid_size);
  float longitude = 2.0 * PI * (uv.x - 0.5), polar = PI * uv.y;
  vec3 direction =
      world_from_map(vec3(sin(polar) * vec2(cos(longitude), sin(longitude)), cos(polar)).xzy);
  pdf = pdf_in_cell(draw.chance, direction);
  return direction;
}

// 0 without a map: a material's own directions suit uniform light best.
float environment_pdf(vec3 direction) {
  if (HAS_ENVIRONMENT_MAP == 0) return 0.0;
  ivec2 cell = ivec2(environment_uv(direction) * vec2(sources.grid_size));
  return pdf_in_cell(chance_of(sources.environment, min(cell, sources.grid_size - 1)), direction);
}

// ---- Area lights ----

struct AreaLightSample {
  Hit hit;
  vec3 barycentrics;
  vec3 direction;
  float pdf;
  float nearness;  // the cosine there over the squared distance
};

// `edges` are the triangle's, in world space. Dividing first keeps any scale within a float.
float pdf_on_triangle(float chance, mat2x3 edges, vec3 direction, float reach) {
  float solid_angle = 0.5 * abs(dot(cross(edges[0] / reach, edges[1] / reach), direction));
  return chance / max(solid_angle, 1e-30);
}

AreaLightSample sample_area_light(vec3 from, vec2 random) {
  Draw draw = draw_from(sources.emitters, random);
  // The square is folded onto the triangle with little distortion (Heitz 2019).
  vec2 place = draw.within - 0.5 * min(draw.within.x, draw.within.y);
  Affine world_from_object = load_instance(draw.items.y).world_from_object;
  mat3 corners = load_triangle(draw.items.x);
  mat2x3 edges = mat2x3(transform(world_from_object, corners[1] - corners[0], 0.0),
                        transform(world_from_object, corners[2] - corners[0], 0.0));
  vec3 span = transform(world_from_object, corners[0], 1.0) + edges * place - from;
  float reach = max(length(span), 1e-18);
  vec3 direction = span / reach;
  float cosine = abs(dot(unit_or(cross(edges[0], edges[1]), vec3(0.0)), direction));
  return AreaLightSample(
      Hit(draw.items.y, draw.items.x, reach), vec3(1.0 - place.x - place.y, place), direction,
      pdf_on_triangle(draw.chance, edges, direction, reach), cosine / (reach * reach));
}

// Of the point that a ray hit.
float area_light_pdf(Hit hit, mat2x3 edges, vec3 direction) {
  if (EMITTER_CANDIDATES == 0) return 0.0;
  float chance = chance_of(sources.emitters, ivec2(hit.triangle, hit.instance));
  return pdf_on_triangle(chance, edges, direction, max(hit.t, 1e-18));
}

// ---- Multiple importance sampling (MIS), by the power heuristic (Veach and Guibas 1995) ----

// The fraction of some light that counts when a path aims at it. The rest counts when a path runs
// into it. A pdf of 0 means that it cannot be found in that way.
float light_mis_weight(float light_pdf, float bsdf_pdf) {
  if (light_pdf == 0.0) return 0.0;
  if (bsdf_pdf == 0.0) return 1.0;
  if (sources.sampling != SAMPLING_MIS) return float(sources.sampling == SAMPLING_LIGHTS);
  float ratio = min(bsdf_pdf / light_pdf, 1e18);
  return 1.0 / (1.0 + ratio * ratio);
}

// The camera aims at nothing.
float bsdf_mis_weight(float light_pdf, float bsdf_pdf) {
  return bsdf_pdf > 0.0 ? 1.0 - light_mis_weight(light_pdf, bsdf_pdf) : 1.0;
}

#endif
