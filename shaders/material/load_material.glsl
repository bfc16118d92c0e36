// A material as it was uploaded, before its textures.
#ifndef LOAD_MATERIAL_GLSL
#define LOAD_MATERIAL_GLSL

#include "common/pass.glsl"

layout(binding = UNIT_MATERIALS) uniform usamplerBuffer material_texels;

// The compiler drops the fetches of whatever a caller does not read.
Material load_material(uint index) {
#define BITS(texel) texelFetch(material_texels, int(index) * MATERIAL_TEXELS + texel)
#define FLOATS(texel) uintBitsToFloat(BITS(texel))
  vec4 emission = FLOATS(1), specular = FLOATS(2), volume = FLOATS(3), sheen = FLOATS(4);
  vec4 finish = FLOATS(5), scales = FLOATS(6);
  uvec4 modes = BITS(7);
  vec4 film = FLOATS(8), grain = FLOATS(9), leaf = FLOATS(10);
  ivec4 a = ivec4(BITS(11)), b = ivec4(BITS(12)), c = ivec4(BITS(13)), d = ivec4(BITS(14));
  ivec4 e = ivec4(BITS(15));
  return Material(FLOATS(0), emission.xyz, emission.w, specular.xyz, specular.w, volume.xyz,
                  volume.w, sheen.xyz, sheen.w, finish.x, finish.y, finish.z, finish.w, scales.x,
                  scales.y, scales.z, scales.w, int(modes.x), modes.y, modes.z, modes.w, film.x,
                  film.y, film.zw, grain.xy, grain.z, grain.w, leaf.xyz, leaf.w,
                  int[](a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y, c.z, c.w, d.x, d.y, d.z,
                        d.w, e.x, e.y, e.z),
                  e.w);
#undef FLOATS
#undef BITS
}

#endif
