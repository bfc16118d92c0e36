// The paths in flight, one for each pixel of the band. Each dispatch takes them one surface further
// and packs those that go on into a queue for the next, so that lanes stay full and no invocation
// runs long (Laine et al. 2013, "Megakernels considered harmful").
//
//   start.comp    traces the camera's rays
//   bounce.comp   shades what a ray hit, and traces a shadow ray and the path's next ray
//   cross.comp    finishes the shadow rays that met something see-through
#ifndef PATH_STATE_GLSL
#define PATH_STATE_GLSL

#include "common/queue.glsl"
#include "material/media.glsl"
#include "path/features.glsl"

layout(binding = IMAGE_FILM, rgba32f) uniform image2D film;

void add_to_film(ivec2 pixel, vec4 light) {
  if (light != vec4(0.0)) imageStore(film, pixel, imageLoad(film, pixel) + light);
}

// A pixel's path, as far as it has got.
struct Path {
  Ray ray;          // its last
  vec3 throughput;  // of what the ray finds, in the pixel's colour
  float pdf;        // with which a material chose the direction; 0 if the camera did
  Hit hit;
  uint bounces;
  uint surfaces;   // those that it passed straight through as well
  bool guided;     // it has given the denoiser its guides
  bool dispersed;  // it has come to stand for one wavelength
  uvec4 media;
};

// Light that reaches a pixel unless something stands in the ray's way.
struct Connection {
  Ray ray;
  vec3 light;
  bool punctual;
  uvec4 media;  // where the ray starts
};

// ---- Where they wait between shaders ----

// An image, since llvmpipe reads a storage block one lane and one word at a time.
layout(binding = IMAGE_PATHS, rgba32ui) restrict uniform uimage2D path_texels;

const int RAY_AT = 0, THROUGHPUT_AT = 2, HIT_AT = 3, SHADOW_RAY_AT = 4, LIGHT_AT = 6;
const int MEDIA_AT = 7, SHADOW_MEDIA_AT = 8;

ivec2 path_texel(ivec2 pixel, int part) {
  uint path = uint(band_index(pixel));
  return ivec2(path % uint(PATHS_ACROSS) * uint(PATH_TEXELS) + part, path / uint(PATHS_ACROSS));
}

vec4 load_part(ivec2 pixel, int part) {
  return uintBitsToFloat(imageLoad(path_texels, path_texel(pixel, part)));
}

void store_part(ivec2 pixel, int part, vec4 value) {
  imageStore(path_texels, path_texel(pixel, part), floatBitsToUint(value));
}

Ray load_ray(ivec2 pixel, int part) {
  vec4 from = load_part(pixel, part), along = load_part(pixel, part + 1);
  return Ray(from.xyz, along.xyz, from.w, along.w);
}

void store_ray(ivec2 pixel, int part, Ray ray) {
  store_part(pixel, part, vec4(ray.origin, ray.t_min));
  store_part(pixel, part + 1, vec4(ray.direction, ray.t_max));
}

uvec4 load_media(ivec2 pixel, int part) {
  return HAS_SOLIDS != 0 ? imageLoad(path_texels, path_texel(pixel, part)) : NO_MEDIA;
}

void store_media(ivec2 pixel, int part, uvec4 media) {
  if (HAS_SOLIDS != 0) imageStore(path_texels, path_texel(pixel, part), media);
}

Path load_path(ivec2 pixel) {
  vec4 weight = load_part(pixel, THROUGHPUT_AT);
  uvec4 hit = imageLoad(path_texels, path_texel(pixel, HIT_AT));
  return Path(load_ray(pixel, RAY_AT), weight.rgb, weight.a,
              Hit(hit.x, hit.y, uintBitsToFloat(hit.z)), hit.w & 0xfffu, hit.w >> 12 & 0xfffu,
              (hit.w >> 24 & 1u) != 0u, hit.w >> 25 != 0u, load_media(pixel, MEDIA_AT));
}

void store_path(ivec2 pixel, Path path) {
  store_ray(pixel, RAY_AT, path.ray);
  store_part(pixel, THROUGHPUT_AT, vec4(path.throughput, path.pdf));
  store_media(pixel, MEDIA_AT, path.media);
  uint history =
      path.bounces | path.surfaces << 12 | uint(path.guided) << 24 | uint(path.dispersed) << 25;
  imageStore(path_texels, path_texel(pixel, HIT_AT),
             uvec4(path.hit.instance, path.hit.triangle, floatBitsToUint(path.hit.t), history));
}

Connection load_connection(ivec2 pixel) {
  vec4 light = load_part(pixel, LIGHT_AT);
  return Connection(load_ray(pixel, SHADOW_RAY_AT), light.rgb, light.a != 0.0,
                    load_media(pixel, SHADOW_MEDIA_AT));
}

void store_connection(ivec2 pixel, Connection connection) {
  store_ray(pixel, SHADOW_RAY_AT, connection.ray);
  store_part(pixel, LIGHT_AT, vec4(connection.light, connection.punctual));
  store_media(pixel, SHADOW_MEDIA_AT, connection.media);
}

#endif
