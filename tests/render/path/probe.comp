#version 450
#extension GL_GOOGLE_include_directive : require
// Hands out what the path tracer's sampling routines draw, and the densities that they claim.

#include "bvh/traverse.glsl"
#include "path/bsdf.glsl"
#include "path/sources.glsl"

layout(local_size_x = 64) in;

layout(location = 0) uniform int routine;  // a material's index, or one of these:
const int ENVIRONMENT = -1, EMITTERS = -2;
layout(location = 1) uniform vec3 v;       // the triangle's normal is z
layout(location = 2) uniform vec3 normal;  // for shading
layout(location = 3) uniform bool front;
layout(location = 4) uniform ivec2 bins;  // over longitude and z, so all have the same area

// x: the bin of a direction that was drawn, or -1. y: the weight of that draw.
// z: the pdf at a point of the bin that this invocation is given; their mean is its chance.
layout(std430, binding = STORAGE_SIDE_QUEUE) writeonly buffer ResultBlock {
  vec4 results[];
};

float bin_of(vec3 l) {
  vec2 place = vec2(atan(l.y, l.x) / PI, l.z) * 0.5 + 0.5;
  ivec2 bin = clamp(ivec2(place * vec2(bins)), ivec2(0), bins - 1);
  return float(bin.y * bins.x + bin.x);
}

vec3 point_of_bin(int index) {
  int bin = index % (bins.x * bins.y);
  vec2 within = sobol_point(index / (bins.x * bins.y), hash(bin));
  vec2 place = (vec2(bin % bins.x, bin / bins.x) + within) / vec2(bins) * 2.0 - 1.0;
  return vec3(sqrt(1.0 - place.y * place.y) * vec2(cos(PI * place.x), sin(PI * place.x)), place.y);
}

Bsdf probed_bsdf() {
  Surface surface = surface_at(Hit(0u, 0u, 0.0), vec3(1.0), -v, 0.0);
  surface.material = max(routine, 0);
  surface.face_normal = vec3(0.0, 0.0, 1.0);
  surface.normal = normal;
  surface.front = front;
  return bsdf_at(surface, v);
}

// Of all the triangles that lie along l.
float pdf_of_area_lights(vec3 l) {
  Ray ray = Ray(vec3(0.0), l, 0.0, CAMERA_ENDLESS);
  float sum = 0.0;
  for (Hit hit = NO_HIT;;) {
    hit = traverse(ray, hit, false);
    if (hit.instance == NOTHING) return sum;
    sum += area_light_pdf(hit, surface_on_ray(ray, hit, vec2(0.0)).edges, l);
  }
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  // The test's statistics want independent draws.
  uvec2 bits = uvec2(hash(hash(3u * index)), hash(hash(3u * index + 1u)));
  vec3 random = vec3(unit_square(bits), unit_square(uvec2(hash(hash(3u * index + 2u)))).x);
  vec3 point = point_of_bin(int(index));

  if (routine == ENVIRONMENT) {
    float pdf;
    vec3 l = sample_environment(random.xy, pdf);
    results[index] = vec4(bin_of(l), 1.0 / pdf, environment_pdf(point), 0.0);
  } else if (routine == EMITTERS) {
    AreaLightSample drawn = sample_area_light(vec3(0.0), random.xy);
    results[index] = vec4(bin_of(drawn.direction), 1.0 / drawn.pdf, pdf_of_area_lights(point), 0.0);
  } else {
    Bsdf bsdf = probed_bsdf();
    vec3 l;
    bool drawn = sample_direction(bsdf, random, l);
    Scattering scattered = scattering(bsdf, l, false);
    float weight = drawn && scattered.pdf > 0.0 ? scattered.value.g / scattered.pdf : 0.0;
    results[index] =
        vec4(drawn ? bin_of(l) : -1.0, bsdf.appearance.coverage * weight + bsdf.passing.g,
             scattering(bsdf, point, false).pdf, 0.0);
  }
}
