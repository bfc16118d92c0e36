// The solids that a ray is in: a stack of their materials, with the one that it entered last in x.
// That one is the medium, so where solids overlap, the surface of the earlier one bends nothing
// (nested dielectrics; Schmidt and Budge 2002, with the order of entry as the priority).
#ifndef MEDIA_GLSL
#define MEDIA_GLSL

#include "material/load_material.glsl"
#include "material/surface.glsl"

const uvec4 NO_MEDIA = uvec4(NOTHING);

bool is_solid(Surface surface) {
  return HAS_SOLIDS != 0 && load_material(surface.material).solid != 0u;
}

// On this side of the surface. A ray that meets an inner side from the air has started inside.
uvec4 media_before(Surface surface, uvec4 media) {
  if (HAS_SOLIDS == 0) return NO_MEDIA;
  if (is_solid(surface) && !surface.front && media.x == NOTHING) media.x = surface.material;
  return media;
}

// On its other side. One solid may wear several materials, so a ray that leaves by one that it
// has not entered leaves the medium.
uvec4 media_beyond(Surface surface, uvec4 media) {
  if (HAS_SOLIDS == 0) return NO_MEDIA;
  if (!is_solid(surface)) return media;
  if (surface.front) return uvec4(surface.material, media.xyz);
  bvec4 same = equal(media, uvec4(surface.material));
  int leaving = same.x ? 0 : same.y ? 1 : same.z ? 2 : same.w ? 3 : 0;
  return mix(media, uvec4(media.yzw, NOTHING), greaterThanEqual(ivec4(0, 1, 2, 3), ivec4(leaving)));
}

// The media on the side of the surface that l points to.
uvec4 media_toward(vec3 l, Surface surface, uvec4 media) {
  return dot(surface.face_normal, l) < 0.0 ? media_beyond(surface, media) : media;
}

// The medium's index of refraction, and how much greater it is for blue (KHR_materials_dispersion).
vec2 index_of(uvec4 media) {
  Material material = load_material(media.x != NOTHING ? media.x : 0u);
  float index = media.x != NOTHING ? max(material.ior, 1.0) : 1.0;
  return vec2(index, HAS_DISPERSION != 0 ? 0.025 * material.dispersion * (index - 1.0) : 0.0);
}

// The Beer-Lambert law. A solid that a ray never leaves is an open mesh, and absorbs nothing.
vec3 medium_transmittance(uvec4 media, float travelled) {
  if (HAS_SOLIDS == 0 || media.x == NOTHING || travelled >= 0.5 * CAMERA_ENDLESS) return vec3(1.0);
  return exp(-load_material(media.x).absorption * max(travelled, 0.0));
}

#endif
