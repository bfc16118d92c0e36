// The material model of brdf.glsl as a path needs it: over the whole sphere of directions, with a
// way to draw them and the pdf of that. v points to where the path came from, l to where it
// goes.
#ifndef PATH_BSDF_GLSL
#define PATH_BSDF_GLSL

#include "material/brdf.glsl"
#include "path/features.glsl"
#include "path/random.glsl"

// Sharper than a pixel, so mirrors need no case of their own.
const float MIRROR_ALPHA = 1e-4;

// What a solid's facets pass on of uniform light, both ways; see gpu_scene/albedo_table.hpp.
layout(binding = UNIT_GLASS_TABLE) uniform sampler2DArray glass_table;

float glass_albedo(Appearance appearance, float eta, float n_dot_v) {
  vec3 size = vec3(textureSize(glass_table, 0));
  vec2 place = place_in_table(size.xy, n_dot_v, appearance.roughness);
  float layer = sqrt(abs(eta - 1.0) / (eta + 1.0)) * (size.z - 1.0);
  vec4 texel = mix(textureLod(glass_table, vec3(place, floor(layer)), 0.0),
                   textureLod(glass_table, vec3(place, floor(layer) + 1.0), 0.0), fract(layer));
  return dot(eta < 1.0 ? texel.ba : texel.rg, vec2(1.0, appearance.dielectric_f90));
}

struct Bsdf {
  Appearance appearance;
  Lobes lobes;
  vec3 v;
  vec3 face_normal;
  float open;  // the fraction of the cosine lobe about the normal that lies above the triangle
  float eta;   // as the appearance's, but never 1 for a solid
  float glass_gain;  // makes up for what a solid's facets hide from each other (Turquin 2019)
  float behind;      // the chance that the cosine lobe is drawn on the far side
  vec3 glass;        // the tint of what the facets let through and scatter
  vec3 passing;      // what goes straight on, by alpha or through a smooth thin wall
  vec3 emission;     // toward v
  vec3 albedo;       // about how much is scattered
  vec3 chances;      // of drawing from the cosine lobe, the facets and the clearcoat's facets
};

// A normal that is not the triangle's can mirror v into the surface, which would show black. It is
// turned just enough to prevent that (Keller et al. 2017, "The Iray light transport simulation and
// rendering system").
vec3 mirroring_outward(vec3 normal, vec3 face_normal, vec3 v) {
  vec3 mirrored = reflect(-v, normal);
  float lack = min(0.5 * dot(v, face_normal), 0.02) - dot(mirrored, face_normal);
  vec3 turned = unit_or(v + unit_or(mirrored + lack * face_normal, face_normal), face_normal);
  return lack > 0.0 ? facing(turned, v) : normal;
}

Bsdf bsdf_of(Appearance appearance, vec3 face_normal, vec3 v) {
  if (HAS_SPECULAR == 0) {  // tells the compiler
    appearance.metallic = appearance.dielectric_f90 = 0.0;
    appearance.dielectric_f0 = vec3(0.0);
  } else {
    appearance.normal = mirroring_outward(appearance.normal, face_normal, v);
  }
  appearance.clearcoat_normal = mirroring_outward(appearance.clearcoat_normal, face_normal, v);
  Lobes lobes = lobes_of(appearance, v);

  Bsdf bsdf;
  bsdf.v = v;
  bsdf.face_normal = face_normal;
  // An index of exactly 1 would leave no way to tell the facet from the directions.
  bsdf.eta = appearance.solid && abs(appearance.eta - 1.0) < 0.001 ? 1.001 : appearance.eta;
  bsdf.glass_gain = HAS_ROUGH_SOLIDS != 0 && appearance.solid
                        ? 1.0 / glass_albedo(appearance, bsdf.eta, dot(appearance.normal, v))
                        : 1.0;
  bool straight = HAS_OPENINGS != 0 && !appearance.solid &&
                  base_facets(appearance, 0.0).alpha.x < POINT_LIGHT_ALPHA;
  float clear = lobes.below_sheen * (1.0 - appearance.metallic) * appearance.transmission;
  float entering = 1.0 - largest(dielectric_fresnel(appearance, dot(appearance.normal, v)));
  bsdf.passing = mix(vec3(1.0), float(straight) * clear * entering * appearance.base_color,
                     appearance.coverage);
  if (straight) clear = 0.0;
  bsdf.glass = clear * appearance.base_color;
  bsdf.emission = appearance.coverage * (1.0 - lobes.clearcoat) * appearance.emission;

  // From inside, glass of any tint may reflect everything.
  vec3 facets = lobes.specular + (bsdf.eta < 1.0 ? vec3(clear) : bsdf.glass * lobes.below_specular);
  vec3 matte = lobes.diffuse + lobes.sheen + lobes.diffuse_transmission;
  bsdf.behind = HAS_DIFFUSE_TRANSMISSION != 0
                    ? mean_of(lobes.diffuse_transmission) / max(mean_of(matte), 1e-20)
                    : 0.0;
  bsdf.albedo = matte + facets + lobes.clearcoat;
  // The root favours weak lobes: a faint reflection of something bright is not faint.
  bsdf.chances = sqrt(max(vec3(mean_of(matte), mean_of(facets), lobes.clearcoat), 0.0));
  bsdf.chances /= max(dot(bsdf.chances, vec3(1.0)), 1e-20);
  if (HAS_SPECULAR == 0) bsdf.chances = vec3(1.0, 0.0, 0.0);

  // The part above the triangle makes up for the part below, so that no light is lost.
  bsdf.open = max(0.5 + 0.5 * dot(appearance.normal, face_normal), 1e-3);
  lobes.diffuse /= bsdf.open;
  lobes.diffuse_transmission /= bsdf.open;
  bsdf.appearance = appearance;
  bsdf.lobes = lobes;
  return bsdf;
}

Bsdf bsdf_at(Surface surface, vec3 v) {
  return bsdf_of(appearance_at(surface, v), surface.face_normal, v);
}

// What becomes of light at one facet.
struct Split {
  vec3 inner_gain;  // what glass reflects beyond what `reflected` gives it
  vec3 through;
  float chance_through;
};

Split split_at(Bsdf bsdf, float v_dot_h) {
  if (HAS_TRANSMISSION == 0) return Split(vec3(0.0), vec3(0.0), 0.0);
  Appearance appearance = bsdf.appearance;
  vec3 outer = dielectric_fresnel(appearance, v_dot_h);
  vec3 fresnel = glass_fresnel(appearance, bsdf.eta, v_dot_h);
  float below_sheen = bsdf.lobes.below_sheen;
  vec3 gain = below_sheen * (1.0 - appearance.metallic) * appearance.transmission *
              (bsdf.glass_gain * fresnel - outer);
  vec3 back =
      gain + below_sheen * mix(outer, metal_fresnel(appearance, v_dot_h), appearance.metallic);
  vec3 through = bsdf.glass * bsdf.glass_gain * (1.0 - largest(fresnel));
  return Split(gain, through, mean_of(through) / max(mean_of(through + back), 1e-20));
}

struct Scattering {
  vec3 value;  // the BSDF times n.l
  float pdf;   // with which `sample_direction` gives l, for each unit of solid angle
};

Scattering reflection(Bsdf bsdf, vec3 l, float least_alpha) {
  Appearance appearance = bsdf.appearance;
  vec3 n = appearance.normal, v = bsdf.v;
  vec3 h = unit_or(v + l, n);
  Facets facets = base_facets(appearance, least_alpha);
  Split split = split_at(bsdf, dot(v, h));
  float facet_for_direction = 0.25 / max(dot(v, h), 1e-6);
  vec3 densities =
      vec3((1.0 - bsdf.behind) * saturate(dot(n, l)) / (PI * bsdf.open),
           facet_for_direction * vndf_pdf(facets, v, h) * (1.0 - split.chance_through),
           facet_for_direction * vndf_pdf(clearcoat_facets(appearance, least_alpha), v, h));
  return Scattering(reflected(appearance, bsdf.lobes, v, l, least_alpha) +
                        split.inner_gain * ggx_lobe(facets, v, l, h),
                    dot(bsdf.chances, densities));
}

// A solid's facets refract (Walter et al. 2007). A thin wall's lobe is the mirror image of its
// reflection, as in KHR_materials_transmission, scaled up by what facets hide from each other.
Scattering transmission(Bsdf bsdf, vec3 l, float least_alpha) {
  Appearance appearance = bsdf.appearance;
  vec3 n = appearance.normal, v = bsdf.v;
  vec3 sum = v + (appearance.solid ? bsdf.eta * l : reflect(l, n));
  vec3 h = unit_or(dot(sum, n) < 0.0 ? -sum : sum, n);
  float facet_for_direction =
      (appearance.solid ? bsdf.eta * bsdf.eta * saturate(-dot(l, h)) : dot(v, h)) /
      max(dot(sum, sum), 1e-12);

  Facets facets = base_facets(appearance, least_alpha);
  float lobe = 4.0 * ggx_ndf(facets, h) * ggx_masking(facets, v, l, saturate(-dot(n, l))) *
               saturate(dot(v, h));
  if (!appearance.solid) lobe /= bsdf.lobes.unmasked;
  Split split = split_at(bsdf, dot(v, h));
  float pdf = bsdf.chances.y * split.chance_through * vndf_pdf(facets, v, h);
  return Scattering(facet_for_direction * lobe * split.through, facet_for_direction * pdf);
}

Scattering scattering(Bsdf bsdf, vec3 l, bool to_punctual_light) {
  float least_alpha = to_punctual_light ? POINT_LIGHT_ALPHA : MIRROR_ALPHA;
  // As in the other views, a punctual light reaches all that the smooth normal shows it.
  bool above =
      dot(bsdf.face_normal, l) > 0.0 || (to_punctual_light && dot(bsdf.appearance.normal, l) > 0.0);
  if (above) return reflection(bsdf, l, least_alpha);
  Scattering sum = Scattering(vec3(0.0), 0.0);
  if (HAS_TRANSMISSION != 0) sum = transmission(bsdf, l, least_alpha);
  if (HAS_DIFFUSE_TRANSMISSION != 0) {
    sum.value += diffused_through(bsdf.appearance, bsdf.lobes, l);
    sum.pdf +=
        bsdf.chances.x * bsdf.behind * saturate(-dot(bsdf.appearance.normal, l)) / (PI * bsdf.open);
  }
  return sum;
}

// False if the direction drawn is on the wrong side of the triangle.
bool sample_direction(Bsdf bsdf, vec3 random, out vec3 l) {
  Appearance appearance = bsdf.appearance;
  vec3 chances = bsdf.chances;
  bool matte = HAS_SPECULAR == 0 || happens(chances.x, random.x);
  bool coat = HAS_CLEARCOAT != 0 && !matte &&
              happens(chances.z / max(chances.y + chances.z, 1e-20), random.x);

  // The facets of roughness 1 that the normal sees are the cosine lobe, cut off at the triangle.
  Facets facets = base_facets(appearance, MIRROR_ALPHA);
  if (coat) facets = clearcoat_facets(appearance, MIRROR_ALPHA);
  if (matte) facets = isotropic_facets(bsdf.face_normal, 1.0, 1.0);
  vec3 h = sample_visible_normal(facets, matte ? appearance.normal : bsdf.v, random.xy);
  l = matte ? h : reflect(-bsdf.v, h);
  bool through =
      !coat && random.z < (matte ? bsdf.behind : split_at(bsdf, dot(bsdf.v, h)).chance_through);
  if (through) {
    l = matte              ? -l
        : appearance.solid ? refract(-bsdf.v, h, 1.0 / bsdf.eta)
                           : reflect(l, appearance.normal);
  }
  l = unit_or(l, vec3(0.0));
  return dot(bsdf.face_normal, through ? -l : l) > 0.0;
}

#endif
