// Rough surfaces as tiny mirrors, by the distribution of Trowbridge and Reitz (1975), or GGX.
// Directions point away from the surface: v to the viewer, l to the light.
#ifndef MICROFACET_GLSL
#define MICROFACET_GLSL

#include "common/pass.glsl"

// An orthonormal frame whose third column is n (Duff et al. 2017).
mat3 frame_about(vec3 n) {
  float side = n.z < 0.0 ? -1.0 : 1.0;
  float a = -1.0 / (side + n.z);
  float b = n.x * n.y * a;
  return mat3(vec3(1.0 + side * n.x * n.x * a, side * b, -side * n.x),
              vec3(b, side + n.y * n.y * a, -n.y), n);
}

struct Facets {
  mat3 frame;  // two tangents and the normal
  vec2 alpha;  // along each tangent; they differ only with HAS_ANISOTROPY
};

// A perfect mirror would never show a point light, so to one, no surface is smoother than this.
const float POINT_LIGHT_ALPHA = 0.002;

Facets isotropic_facets(vec3 n, float roughness, float least_alpha) {
  return Facets(frame_about(n), vec2(max(roughness * roughness, least_alpha)));
}

// The cross product keeps the digits that 1 - (n.h)^2 would lose on a smooth surface.
float ggx_ndf(Facets facets, vec3 h) {
  vec3 n = facets.frame[2];
  vec2 alpha = facets.alpha;
  vec3 across =
      HAS_ANISOTROPY != 0 ? (h * facets.frame) * vec3(alpha.y / alpha.x, 1.0, 0.0) : cross(n, h);
  float along = alpha.y * dot(n, h);
  float root = alpha.y / (dot(across, across) + along * along);
  return root * root / PI * (HAS_ANISOTROPY != 0 ? alpha.y / alpha.x : 1.0);
}

// (1 + 2 Lambda) |n.w|, in Smith's terms.
float smith_root(Facets facets, vec3 w) {
  if (HAS_ANISOTROPY != 0) return length((w * facets.frame) * vec3(facets.alpha, 1.0));
  float cosine = dot(facets.frame[2], w);
  return sqrt(mix(cosine * cosine, 1.0, facets.alpha.x * facets.alpha.x));
}

// Smith's height-correlated masking (Heitz 2014), over 4 (n.v). `n_dot_l` is not negative.
float ggx_masking(Facets facets, vec3 v, vec3 l, float n_dot_l) {
  float sum = n_dot_l * smith_root(facets, v) + dot(facets.frame[2], v) * smith_root(facets, l);
  return 0.5 * n_dot_l / max(sum, 1e-20);
}

// The specular lobe without Fresnel, times n.l.
float ggx_lobe(Facets facets, vec3 v, vec3 l, vec3 h) {
  return ggx_ndf(facets, h) * ggx_masking(facets, v, l, saturate(dot(facets.frame[2], l)));
}

// A microfacet normal, drawn as often as v sees it (Dupuy and Benyoub 2023).
vec3 sample_visible_normal(Facets facets, vec3 v, vec2 random) {
  vec3 stretch = vec3(facets.alpha, 1.0);
  vec3 stretched = normalize((v * facets.frame) * stretch);
  float z = (1.0 - random.y) * (1.0 + stretched.z) - stretched.z;
  float angle = 2.0 * PI * random.x;
  vec3 halfway = stretched + vec3(sqrt(saturate(1.0 - z * z)) * vec2(cos(angle), sin(angle)), z);
  return facets.frame * unit_or(halfway * stretch, vec3(0.0, 0.0, 1.0));
}

// The area of the facets that v sees, over the surface's.
float seen_area(Facets facets, vec3 v) {
  return 0.5 * (dot(facets.frame[2], v) + smith_root(facets, v));
}

// How often `sample_visible_normal` gives h, for each unit of solid angle.
float vndf_pdf(Facets facets, vec3 v, vec3 h) {
  if (dot(facets.frame[2], h) <= 0.0) return 0.0;
  return ggx_ndf(facets, h) * saturate(dot(v, h)) / seen_area(facets, v);
}

// Of uniform light, the lobe reflects f0 * x + f90 * y. It is summed over a Fibonacci spiral, whose
// points crowd toward the steep facets, where the light is lost.
vec2 integrated_albedo(Facets facets, vec3 v, int points) {
  vec2 sum = vec2(0.0);
  for (int i = 0; i < points; ++i) {
    float left = (float(i) + 0.5) / float(points);
    vec3 h = sample_visible_normal(facets, v, vec2(fract(0.618034 * float(i)), 1.0 - left * left));
    vec3 l = reflect(-v, h);
    float fresnel = pow(1.0 - min(dot(v, h), 0.999), 5.0);
    sum += 2.0 * left * ggx_masking(facets, v, l, saturate(dot(facets.frame[2], l))) *
           vec2(1.0 - fresnel, fresnel);
  }
  return sum * 4.0 * seen_area(facets, v) / float(max(points, 1));
}

#endif
