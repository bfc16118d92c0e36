// The uploaded triangles and instances, which both renderers read, and where a ray meets them.
#ifndef GEOMETRY_GLSL
#define GEOMETRY_GLSL

#include "common/pass.glsl"

// Buffer textures hold far more than storage blocks. Integer ones hand over every bit unchanged.
layout(binding = UNIT_INSTANCES) uniform usamplerBuffer instance_texels;

#ifndef RECORD_PAGES
#define RECORD_PAGES 1
#endif
layout(binding = UNIT_RECORDS) uniform usamplerBuffer record_pages[RECORD_PAGES];

uvec4 fetch_record_texel(int index) {
#if RECORD_PAGES > 1
  // An array of samplers takes no index that differs from lane to lane.
  int page = index >> RECORD_PAGE_BITS;
  index -= page << RECORD_PAGE_BITS;
  if (RECORD_PAGES > 3 && page == 3) return texelFetch(record_pages[RECORD_PAGES - 1], index);
  if (RECORD_PAGES > 2 && page == 2)
    return texelFetch(record_pages[min(2, RECORD_PAGES - 1)], index);
  if (page == 1) return texelFetch(record_pages[1], index);
#endif
  return texelFetch(record_pages[0], index);
}

// 1 if all the camera's rays start in the eye, which is the origin.
#ifndef FROM_EYE
#define FROM_EYE 0
#endif

struct Ray {
  vec3 origin;
  vec3 direction;
  float t_min;
  float t_max;
};

struct Hit {
  uint instance;
  uint triangle;
  float t;
};

const Hit NO_HIT = Hit(NOTHING, NOTHING, -CAMERA_ENDLESS);

Affine load_affine(int texel) {
  return Affine(uintBitsToFloat(texelFetch(instance_texels, texel)),
                uintBitsToFloat(texelFetch(instance_texels, texel + 1)),
                uintBitsToFloat(texelFetch(instance_texels, texel + 2)));
}

Instance load_instance(uint index) {
  int texel = int(index) * INSTANCE_TEXELS;
  uvec4 head = texelFetch(instance_texels, texel);
  return Instance(head.x, head.y, head.zw, load_affine(texel + 1), load_affine(texel + 4),
                  uintBitsToFloat(texelFetch(instance_texels, texel + 7)));
}

Corner load_corner(int index) {
  uvec4 texel = fetch_record_texel(index);
  return Corner(uintBitsToFloat(texel.xyz), HAS_TWINS != 0 ? texel.w & ~TWIN_BIT : texel.w);
}

// From behind, a twin is not there: the triangle on its back is.
bool is_hidden_twin(uint triangle, bool front) {
  return HAS_TWINS != 0 && !front && (fetch_record_texel(3 * int(triangle)).w & TWIN_BIT) != 0u;
}

// Its corners are the columns.
mat3 load_triangle(uint index) {
  int first = 3 * int(index);
  return mat3(load_corner(first).position, load_corner(first + 1).position,
              load_corner(first + 2).position);
}

// w is 1 for a point and 0 for a direction.
vec3 transform(Affine matrix, vec3 v, float w) {
  return vec3(dot(matrix.x, vec4(v, w)), dot(matrix.y, vec4(v, w)), dot(matrix.z, vec4(v, w)));
}

// A camera's rays start near the origin, where floats are fine. A caller's may start anywhere, so
// with SPLIT_ORIGINS a ray starts at its origin plus this.
#ifndef SPLIT_ORIGINS
#define SPLIT_ORIGINS 0
#endif
vec3 origin_low;

// The direction is not normalised again, so t means the same in both spaces. A ray goes on behind
// the t that another program found, so all the way to t is `precise`: each gets the same bits.
Ray to_object_space(Ray ray, uint instance, Affine object_from_world) {
  mat4x3 m = transpose(mat3x4(object_from_world.x, object_from_world.y, object_from_world.z));
  if (SPLIT_ORIGINS != 0) {
    // The large parts cancel exactly where the ray starts near the instance.
    Instance placed = load_instance(instance);
    Affine forward = placed.world_from_object;
    precise vec3 offset = (ray.origin - vec3(forward.x.w, forward.y.w, forward.z.w)) +
                          (origin_low - placed.translation_low.xyz);
    ray.origin = offset;
    m[3] = vec3(0.0);
  }
  precise vec3 origin = m[0] * ray.origin.x + m[1] * ray.origin.y + m[2] * ray.origin.z + m[3];
  precise vec3 direction = m[0] * ray.direction.x + m[1] * ray.direction.y + m[2] * ray.direction.z;
  return Ray(origin, direction, ray.t_min, ray.t_max);
}

// ---- The watertight triangle test of Woop, Benthin and Wald (2013) ----
//
// Space is sheared so that the ray runs along z through the origin, which leaves a 2D test like the
// rasterizer's. Triangles that share a corner compute the same bits for it, and opposite values
// for a shared edge, so no ray slips between them. `precise` forbids the fused multiply-adds that
// would break that symmetry.

struct RaySpace {
  vec3 origin;
  bool along_x;  // the direction's largest component, which becomes z
  bool along_y;
  vec3 shear;
};

vec3 turn_axes(RaySpace space, vec3 v) {
  return mix(mix(v, v.zxy, bvec3(space.along_y)), v.yzx, bvec3(space.along_x));
}

vec3 turn_axes_back(RaySpace space, vec3 v) {
  return turn_axes(space, turn_axes(space, v));
}

vec3 shear_of(vec3 turned_direction) {
  precise vec3 shear = vec3(turned_direction.xy, 1.0) / turned_direction.z;
  return shear;
}

RaySpace ray_space(Ray ray) {
  vec3 size = abs(ray.direction);
  RaySpace space = RaySpace(ray.origin, size.x >= max(size.y, size.z), size.y >= size.z, vec3(0.0));
  space.shear = shear_of(turn_axes(space, ray.direction));
  return space;
}

// z is the ray's t.
vec3 in_ray_space(RaySpace space, vec3 point) {
  precise vec3 from_origin = point - space.origin;
  vec3 turned = turn_axes(space, from_origin);
  precise vec3 sheared = vec3(turned.xy - space.shear.xy * turned.z, space.shear.z * turned.z);
  return sheared;
}

// Where a ray's line meets a triangle's plane. Where it runs along the plane, `inside` is false and
// the rest means nothing.
struct Intersection {
  bool inside;
  bool front;
  vec3 barycentrics;  // of the three corners
  float t;
  vec3 corner_t;  // how far along the ray each corner lies
};

// Positive floats are positive as integers too, whose max spends no time on NaNs.
bool any_positive(vec3 v) {
  ivec3 bits = floatBitsToInt(v);
  return max(bits.x, max(bits.y, bits.z)) > 0;
}

bool any_negative(vec3 v) {
  uvec3 bits = floatBitsToUint(v);
  return max(bits.x, max(bits.y, bits.z)) > 0x80000000u;
}

Intersection intersect_triangle(RaySpace space, mat3 corners) {
  vec3 a = in_ray_space(space, corners[0]);
  vec3 b = in_ray_space(space, corners[1]);
  vec3 c = in_ray_space(space, corners[2]);
  precise vec3 areas = vec3(b.x, c.x, a.x) * vec3(c.y, a.y, b.y) -  //
                       vec3(b.y, c.y, a.y) * vec3(c.x, a.x, b.x);
  float area = areas.x + areas.y + areas.z;
  bool inside = any_positive(areas) != any_negative(areas);
  vec3 barycentrics = areas * (1.0 / (area != 0.0 ? area : 1.0));
  // Written from one corner, t is exact on a triangle that faces the ray's axis.
  precise float t = a.z + (barycentrics.y * (b.z - a.z) + barycentrics.z * (c.z - a.z));
  return Intersection(inside, (area < 0.0) != (space.shear.z < 0.0), barycentrics, t,
                      vec3(a.z, b.z, c.z));
}

Intersection intersect_hit(Ray ray, Hit hit) {
  return intersect_triangle(
      ray_space(to_object_space(ray, hit.instance, load_instance(hit.instance).object_from_world)),
      load_triangle(hit.triangle));
}

// Unit length, on the side from which the corners run counter-clockwise.
vec3 triangle_normal(mat3 corners) {
  return unit_or(cross(corners[1] - corners[0], corners[2] - corners[0]), vec3(0.0, 0.0, 1.0));
}

// A hit's t, made good for depth images. In floats it loses digits on slivers, and on triangles
// that are far larger than their distance. One step in double for each pixel costs little.
double refined_t(Ray ray, Hit hit) {
  Ray local = to_object_space(ray, hit.instance, load_instance(hit.instance).object_from_world);
  mat3 corners = load_triangle(hit.triangle);
  dvec3 normal = cross(dvec3(corners[1]) - corners[0], dvec3(corners[2]) - corners[0]);
  double slope = dot(normal, dvec3(local.direction));
  double t = slope != 0.0 ? dot(normal, dvec3(corners[0]) - local.origin) / slope : hit.t;
  // A triangle seen edge-on has a plane that the ray may meet anywhere.
  vec3 corner_t = intersect_triangle(ray_space(local), corners).corner_t;
  float rounding = 4.0 * exp2(-24.0) * largest(abs(corner_t));
  return clamp(t, double(-largest(-corner_t) - rounding), double(largest(corner_t) + rounding));
}

#endif
