// Reads a material's textures from the atlas. There, each mip level of each image is a rectangle of
// its own with a one-texel border, so the hardware filters within a level and the rest is done
// here.
#ifndef TEXTURE_GLSL
#define TEXTURE_GLSL

#include "material/surface.glsl"

layout(binding = UNIT_ATLAS) uniform sampler2DArray atlas;
layout(binding = UNIT_ATLAS_SRGB) uniform sampler2DArray atlas_srgb;  // the same texels, decoded
layout(binding = UNIT_ATLAS_LEVELS) uniform usamplerBuffer atlas_level_texels;

layout(binding = UNIT_TEXTURES) uniform usamplerBuffer texture_texels;

// 0 for a view whose many samples filter the textures, as they do the edges.
#ifndef MIP_LEVELS
#define MIP_LEVELS 1
#endif

Texture load_texture(int index) {
  uvec4 u = texelFetch(texture_texels, index * TEXTURE_TEXELS);
  uvec4 v = texelFetch(texture_texels, index * TEXTURE_TEXELS + 1);
  ivec4 place = ivec4(texelFetch(texture_texels, index * TEXTURE_TEXELS + 2));
  uvec4 filters = texelFetch(texture_texels, index * TEXTURE_TEXELS + 3);
  return Texture(uintBitsToFloat(u.xyz), u.w, uintBitsToFloat(v.xyz), uintBitsToFloat(v.w),
                 place.xy, place.z, place.w, filters.x, filters.y, ivec2(0));
}

bool slot_is_used(int slot) {
  return (USED_SLOTS >> slot & 1) != 0;
}

// The texture's own coordinates: of a point if w is 1, of a step if it is 0.
vec2 texture_uv(Texture map, vec4 uvs, float w) {
  vec3 uv = vec3(map.uv_set == 0u ? uvs.xy : uvs.zw, w);
  return vec2(dot(map.u_row, uv), dot(map.v_row, uv));
}

float wrapped(float u, int wrap) {
  if (wrap == WRAP_CLAMP) return saturate(u);
  return wrap == WRAP_MIRROR ? 1.0 - abs(2.0 * fract(0.5 * u) - 1.0) : fract(u);
}

vec4 read_level(int index, vec2 uv, bool nearest, bool srgb) {
  uvec4 texel = texelFetch(atlas_level_texels, index);
  AtlasLevel level = AtlasLevel(texel.x, texel.y, texel.z, 0u);
  vec2 size = vec2(level.size & 0xffffu, level.size >> 16);
  vec2 in_level = nearest ? min(floor(uv * size), size - 1.0) + 0.5 : uv * size;
  vec2 in_atlas = vec2(level.corner & 0xffffu, level.corner >> 16) + in_level;
  vec3 place = vec3(in_atlas / vec2(textureSize(atlas, 0).xy), level.layer);
  return srgb ? textureLod(atlas_srgb, place, 0.0) : textureLod(atlas, place, 0.0);
}

// `slot` must be a constant. White if `index` names no texture.
vec4 read_texture(int index, int slot, Surface surface) {
  if (!slot_is_used(slot) || index < 0) return vec4(1.0);
  Texture map = load_texture(index);
  vec2 uv = texture_uv(map, surface.uvs, 1.0);
  uv = vec2(wrapped(uv.x, map.wrap.x), wrapped(uv.y, map.wrap.y));
  bool srgb = (SRGB_SLOTS >> slot & 1) != 0;
  if (MIP_LEVELS == 0) return read_level(map.first_level, uv, map.magnify_nearest != 0u, srgb);

  mat2 steps = map.uv_set == 0u ? mat2(surface.uv_edges[0].xy, surface.uv_edges[1].xy)
                                : mat2(surface.uv_edges[0].zw, surface.uv_edges[1].zw);
  float texels = surface.footprint * sqrt(abs(determinant(steps)) * map.texel_area);
  bool nearest = (texels > 1.0 ? map.minify_nearest : map.magnify_nearest) != 0u;
  float detail = clamp(log2(max(texels, 1.0)), 0.0, float(map.last_level - map.first_level));
  int finer = map.first_level + int(detail);
  return mix(read_level(finer, uv, nearest, srgb),
             read_level(min(finer + 1, map.last_level), uv, nearest, srgb), fract(detail));
}

// Tangent, bitangent and normal. Without tangents in the mesh, they are the ways in which u grows
// and v shrinks: the texture's, or the mesh's own if `index` names none.
mat3 tangent_frame(int index, int slot, Surface surface) {
  vec2 first = surface.uv_edges[0].xy, second = surface.uv_edges[1].xy;
  if (slot_is_used(slot) && index >= 0) {
    Texture map = load_texture(index);
    first = texture_uv(map, surface.uv_edges[0], 0.0);
    second = texture_uv(map, surface.uv_edges[1], 0.0);
  }
  float side = sign(determinant(mat2(first, second))) * (surface.front ? 1.0 : -1.0);
  vec3 right = surface.edges * vec2(second.y, -first.y) * side;
  vec3 up = surface.edges * vec2(second.x, -first.x) * side;
  bool given = surface.tangent.w != 0.0;

  vec3 normal = surface.normal;
  vec3 tangent = given ? surface.tangent.xyz : right;
  tangent = unit_or(tangent - normal * dot(tangent, normal), vec3(0.0));
  vec3 bitangent = cross(normal, tangent);
  return mat3(tangent, bitangent * sign(given ? surface.tangent.w : dot(bitangent, up)), normal);
}

// The surface's normal, bent by a normal map if `index` names one.
vec3 read_normal_map(int index, int slot, float scale, Surface surface) {
  if (!slot_is_used(slot) || index < 0) return surface.normal;
  vec3 bent = (2.0 * read_texture(index, slot, surface).xyz - 1.0) * vec3(scale, scale, 1.0);
  return unit_or(tangent_frame(index, slot, surface) * bent, surface.normal);
}

#endif
