// The environment's light on all the surfaces that one sample of a pixel meets, before shadows. One
// of their lobes, picked by its part of that light, may get a shadow ray; see sky.comp.
#ifndef SKY_LIGHT_GLSL
#define SKY_LIGHT_GLSL

#include "light/sky_sampling.glsl"
#include "whitted/ray_stack.glsl"

#ifndef SKY_SHADOWS
#define SKY_SHADOWS 1
#endif

struct SkyLight {
  vec3 total;
  vec3 shape;  // as occlusion/sums.glsl has it, summed with the light as the weight
  vec3 origin;
  SkyLobe lobe;
};

// It lies under the pixel's stack of rays.
const int SKY_LEVEL = -1;

void clear_sky_light(ivec2 pixel) {
  imageStore(ray_texels, first_ray_texel(pixel, SKY_LEVEL), uvec4(0u));
}

void store_sky_light(ivec2 pixel, SkyLight sky) {
  int at = first_ray_texel(pixel, SKY_LEVEL);
  imageStore(ray_texels, at, floatBitsToUint(vec4(sky.total, sky.lobe.exponent)));
  imageStore(ray_texels, at + 1, floatBitsToUint(vec4(sky.origin, sky.shape.x)));
  imageStore(ray_texels, at + 2, floatBitsToUint(vec4(sky.lobe.axis, sky.shape.y)));
  imageStore(ray_texels, at + 3, floatBitsToUint(vec4(sky.lobe.face_normal, sky.shape.z)));
  imageStore(ray_texels, at + 4, floatBitsToUint(vec4(sky.lobe.radiance, 0.0)));
}

// While its total is 0, its origin and lobe mean nothing.
SkyLight load_sky_light(ivec2 pixel) {
  int at = first_ray_texel(pixel, SKY_LEVEL);
  vec4 texels[5];
  for (int i = 0; i < 5; ++i) texels[i] = uintBitsToFloat(imageLoad(ray_texels, at + i));
  vec3 shape =
      mean_of(texels[0].rgb) > 0.0 ? vec3(texels[1].w, texels[2].w, texels[3].w) : vec3(0.0);
  return SkyLight(texels[0].rgb, shape, texels[1].xyz,
                  SkyLobe(texels[2].xyz, texels[0].w, texels[3].xyz, texels[4].rgb));
}

// Takes its place between sky.comp and sky_bounce.comp.
struct BlockedRay {
  vec3 origin;
  SkySample drawn;
  Hit hit;
  float open_brightness;  // of the lobe that it was drawn from
};

void store_blocked_ray(ivec2 pixel, BlockedRay ray) {
  int at = first_ray_texel(pixel, SKY_LEVEL);
  imageStore(ray_texels, at, floatBitsToUint(vec4(ray.origin, ray.open_brightness)));
  imageStore(ray_texels, at + 1, floatBitsToUint(vec4(ray.drawn.direction, ray.drawn.weight)));
  imageStore(ray_texels, at + 2, floatBitsToUint(vec4(ray.drawn.radiance, ray.hit.t)));
  imageStore(ray_texels, at + 3, uvec4(ray.hit.instance, ray.hit.triangle, 0u, 0u));
}

BlockedRay load_blocked_ray(ivec2 pixel) {
  int at = first_ray_texel(pixel, SKY_LEVEL);
  vec4 from = uintBitsToFloat(imageLoad(ray_texels, at));
  vec4 along = uintBitsToFloat(imageLoad(ray_texels, at + 1));
  vec4 light = uintBitsToFloat(imageLoad(ray_texels, at + 2));
  uvec4 hit = imageLoad(ray_texels, at + 3);
  return BlockedRay(from.xyz, SkySample(along.xyz, along.w, light.rgb), Hit(hit.x, hit.y, light.a),
                    from.w);
}

#endif
