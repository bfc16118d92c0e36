// What the shadow filter knows of a pixel. It is packed into one texel, since loads are its cost.
#ifndef OCCLUSION_TAP_GLSL
#define OCCLUSION_TAP_GLSL

#include "common/group.glsl"
#include "common/layers.glsl"

layout(binding = IMAGE_SHADOWS, rgba32ui) readonly uniform uimage2D taps;

struct Tap {
  vec3 visibility;
  float weight;  // how many pixels it is the mean of; 0 where there is nothing to shadow
  vec2 normal;
  float slope;  // the distance's change for each pixel, over the distance
  float distance;
};

uvec4 packed_tap(Tap tap) {
  return uvec4(packHalf2x16(tap.visibility.rg), packHalf2x16(vec2(tap.visibility.b, tap.weight)),
               packSnorm4x8(vec4(tap.normal, 0.0, 0.0)) | packHalf2x16(vec2(0.0, tap.slope)),
               floatBitsToUint(tap.distance));
}

// A load beyond the image gives zeros.
Tap tap_at(ivec2 pixel) {
  uvec4 texel = imageLoad(taps, pixel);
  vec2 rest = unpackHalf2x16(texel.y);
  return Tap(vec3(unpackHalf2x16(texel.x), rest.x), rest.y, unpackSnorm4x8(texel.z).xy,
             unpackHalf2x16(texel.z).y, uintBitsToFloat(texel.w));
}

#endif
