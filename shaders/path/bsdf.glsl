// The material model of brdf.glsl as a path needs it: over the whole sphere of directions, with a
// way to draw them and the pdf of that. v points to where the path came from, l to where it
// goes.
#ifndef PATH_BSDF_GLSL
#define PATH_BSDF_GLSL

#include "material/brdf.glsl"
#include "path/features.glsl"
#include "path/sobol.glsl"

// Sharper than a pixel, so mirrors need no case of their own.
const float MIRROR_ALPHA = 1e-4;

struct Bsdf {
  Appearance appearance;
  Lobes lobes;
  vec3 v;
  vec3 face_normal;
  float open;     // the fraction of the cosine lobe about the normal that lies above the triangle
  float eta;      // the index of refraction beyond the surface over that before it
  vec3 glass;     // the tint of what the facets let through and scatter
  vec3 passing;   // what goes straight on, by alpha or through a smooth thin wall
  vec3 emission;  // toward v
  vec3 albedo;    // about how much is scattered
  vec3 chances;   // of drawing from the cosine lobe, the facets and the clearcoat's facets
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

Bsdf bsdf_of(Appearance appearance, vec3 face_normal, bool front, vec3 v) {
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
  float ior = max(appearance.ior, 1.001);
  bsdf.eta = !appearance.solid ? 1.0 : front ? ior : 1.0 / ior;
  bool straight = HAS_OPENINGS != 0 && !appearance.solid &&
                  appearance.roughness * appearance.roughness < POINT_LIGHT_ALPHA;
  float clear = lobes.below_sheen * (1.0 - appearance.metallic) * appearance.transmission;
  float entering = 1.0 - largest(schlick(appearance.dielectric_f0, appearance.dielectric_f90,
                                         dot(appearance.normal, v)));
  bsdf.passing = mix(vec3(1.0), float(straight) * clear * entering * appearance.base_color,
                     appearance.coverage);
  if (straight) clear = 0.0;
  bsdf.glass = clear * appearance.base_color;
  bsdf.emission = appearance.coverage * (1.0 - lobes.clearcoat) * appearance.emission;

  // From inside, glass of any tint may reflect everything.
  vec3 facets = lobes.specular + (bsdf.eta < 1.0 ? vec3(clear) : bsdf.glass * lobes.below_specular);
  vec3 matte = lobes.diffuse + lobes.sheen;
  bsdf.albedo = matte + facets + lobes.clearcoat;
  // The root favours weak lobes: a faint reflection of something bright is not faint.
  bsdf.chances = sqrt(max(vec3(mean_of(matte), mean_of(facets), lobes.clearcoat), 0.0));
  bsdf.chances /= max(dot(bsdf.chances, vec3(1.0)), 1e-20);
  if (HAS_SPECULAR == 0) bsdf.chances = vec3(1.0, 0.0, 0.0);

  // The part above the triangle makes up for the part below, so that no light is lost.
  bsdf.open = max(0.5 + 0.5 * dot(appearance.normal, face_normal), 1e-3);
  lobes.diffuse /= bsdf.open;
  bsdf.appearance = appearance;
  bsdf.lobes = lobes;
  return bsdf;
}

Bsdf bsdf_at(Surface surface, vec3 v) {
  return bsdf_of(appearance_at(surface, v), surface.face_normal, surface.front, v);
}

// What becomes of light at one facet.
struct Split {
  vec3 inner_gain;  // what a solid's inner side reflects beyond what its outer side would
  vec3 through;
  float chance_through;
};

Split split_at(Bsdf bsdf, float v_dot_h) {
  if (HAS_TRANSMISSION == 0) return Split(vec3(0.0), vec3(0.0), 0.0);
  Appearance appearance = bsdf.appearance;
  vec3 outer = schlick(appearance.dielectric_f0, appearance.dielectric_f90, v_dot_h);
  vec3 fresnel = outer;
  if (bsdf.eta < 1.0) {  // Schlick's formula wants the angle outside
    float cosine2 = 1.0 - (1.0 - v_dot_h * v_dot_h) / (bsdf.eta * bsdf.eta);
    fresnel = cosine2 > 0.0
                  ? schlick(appearance.dielectric_f0, appearance.dielectric_f90, sqrt(cosine2))
                  : vec3(1.0);
  }
  float below_sheen = bsdf.lobes.below_sheen;
  vec3 gain =
      below_sheen * (1.0 - appearance.metallic) * appearance.transmission * (fresnel - outer);
  vec3 back = gain + below_sheen * mix(outer, schlick(appearance.base_color, 1.0, v_dot_h),
                                       appearance.metallic);
  vec3 through = bsdf.glass * (1.0 - largest(fresnel));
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
  float alpha = alpha_of(appearance.roughness, least_alpha);
  float coat_alpha = alpha_of(appearance.clearcoat_roughness, least_alpha);
  Split split = split_at(bsdf, dot(v, h));
  float facet_for_direction = 0.25 / max(dot(v, h), 1e-6);
  vec3 densities =
      vec3(saturate(dot(n, l)) / (PI * bsdf.open),
           facet_for_direction * vndf_pdf(n, v, h, alpha) * (1.0 - split.chance_through),
           facet_for_direction * vndf_pdf(appearance.clearcoat_normal, v, h, coat_alpha));
  return Scattering(reflected(appearance, bsdf.lobes, v, l, least_alpha) +
                        split.inner_gain * ggx_lobe(n, v, l, h, alpha),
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

  float alpha = alpha_of(appearance.roughness, least_alpha);
  float n_dot_v = dot(n, v), n_dot_l = saturate(-dot(n, l));
  float lobe = 4.0 * ggx_ndf(n, h, alpha) * ggx_visibility(n_dot_v, n_dot_l, alpha) * n_dot_l *
               saturate(dot(v, h));
  if (!appearance.solid)
    lobe /= dot(read_albedo_table(n_dot_v, appearance.roughness).rg, vec2(1.0));
  Split split = split_at(bsdf, dot(v, h));
  float pdf = bsdf.chances.y * split.chance_through * vndf_pdf(n, v, h, alpha);
  return Scattering(facet_for_direction * lobe * split.through, facet_for_direction * pdf);
}

Scattering scattering(Bsdf bsdf, vec3 l, bool to_punctual_light) {
  float least_alpha = to_punctual_light ? POINT_LIGHT_ALPHA : MIRROR_ALPHA;
  // As in the other views, a punctual light reaches all that the smooth normal shows it.
  bool above =
      dot(bsdf.face_normal, l) > 0.0 || (to_punctual_light && dot(bsdf.appearance.normal, l) > 0.0);
  if (above) return reflection(bsdf, l, least_alpha);
  if (HAS_TRANSMISSION != 0) return transmission(bsdf, l, least_alpha);
  return Scattering(vec3(0.0), 0.0);
}

// False if the direction drawn is on the wrong side of the triangle.
bool sample_direction(Bsdf bsdf, vec3 random, out vec3 l) {
  Appearance appearance = bsdf.appearance;
  vec3 chances = bsdf.chances;
  bool matte = HAS_SPECULAR == 0 || happens(chances.x, random.x);
  bool coat = HAS_CLEARCOAT != 0 && !matte &&
              happens(chances.z / max(chances.y + chances.z, 1e-20), random.x);

  // The facets of roughness 1 that the normal sees are the cosine lobe, cut off at the triangle.
  vec3 axis = matte ? bsdf.face_normal : coat ? appearance.clearcoat_normal : appearance.normal;
  float roughness = matte ? 1.0 : coat ? appearance.clearcoat_roughness : appearance.roughness;
  vec3 h = sample_visible_normal(axis, matte ? appearance.normal : bsdf.v,
                                 alpha_of(roughness, MIRROR_ALPHA), random.xy);
  l = matte ? h : reflect(-bsdf.v, h);
  bool through = !matte && !coat && random.z < split_at(bsdf, dot(bsdf.v, h)).chance_through;
  if (through)
    l = appearance.solid ? refract(-bsdf.v, h, 1.0 / bsdf.eta) : reflect(l, appearance.normal);
  l = unit_or(l, vec3(0.0));
  return dot(bsdf.face_normal, through ? -l : l) > 0.0;
}

#endif
