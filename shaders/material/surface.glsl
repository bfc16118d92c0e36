// The shape of the surface at a hit, whichever renderer found it.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

#include "bvh/geometry.glsl"

layout(binding = UNIT_TRIANGLE_MATERIALS) uniform usamplerBuffer triangle_materials;
layout(binding = UNIT_VERTICES) uniform usamplerBuffer vertex_texels;

// In world space. Both normals are unit length and on the side that the ray came from.
struct Surface {
  vec3 position;
  float clearance;  // a ray that starts this far off cannot hit the surface again by rounding
  vec3 inward;      // nor start beyond a wall that stands on the triangle's edge
  vec3 face_normal;
  vec3 normal;  // interpolated, before normal maps
  bool front;
  vec3 bulge;  // from `position` to the curved surface that the vertex normals describe
  float curvature;

  uint material;
  vec4 color;
  vec4 uvs;  // xy: the first set; zw: the second
  vec4 tangent;
  mat2x3 edges;     // from the first corner to the other two
  mat2x4 uv_edges;  // likewise
  float footprint;  // the sample's width on the surface, over the root of the triangle's size
};

// One attribute at the three corners; `absent` if no mesh has it.
mat3x4 load_attribute(uint triangle, int texel, vec4 absent) {
  if (texel < 0) return mat3x4(absent, absent, absent);
  ivec3 first = VERTEX_TEXELS * ivec3(load_corner(3 * int(triangle)).vertex,
                                      load_corner(3 * int(triangle) + 1).vertex,
                                      load_corner(3 * int(triangle) + 2).vertex);
  return mat3x4(uintBitsToFloat(texelFetch(vertex_texels, first.x + texel)),
                uintBitsToFloat(texelFetch(vertex_texels, first.y + texel)),
                uintBitsToFloat(texelFetch(vertex_texels, first.z + texel)));
}

// Normals go by the inverse transpose. The result is not unit length.
vec3 normal_to_world(Instance instance, vec3 normal) {
  Affine inverse = instance.object_from_world;
  return mat3(inverse.x.xyz, inverse.y.xyz, inverse.z.xyz) * normal;
}

// The sizes of the terms that `transform` adds up, to which its rounding is proportional.
vec3 term_sizes(Affine matrix, vec3 point) {
  return transform(Affine(abs(matrix.x), abs(matrix.y), abs(matrix.z)), abs(point), 1.0);
}

// Bounds the rounding on the way out to world space, on the way back in and in the triangle test,
// along the normal. No fixed epsilon would hold at every scale.
float clearance_at(Instance instance, mat3 corners, vec3 local, vec3 world) {
  vec3 normal = triangle_normal(corners);
  vec3 world_normal = normal_to_world(instance, normal);
  float extent = largest(abs(corners[1] - corners[0]) + abs(corners[2] - corners[0]));
  vec3 in_object = abs(local) + extent + term_sizes(instance.object_from_world, world);
  vec3 in_world = term_sizes(instance.world_from_object, local);
  float along = dot(in_object, abs(normal)) + dot(in_world, abs(world_normal));
  return 8.0 * exp2(-24.0) * along / length(world_normal);
}

// Lifts the point onto each corner's tangent plane (Hanika 2021, "Hacking the shadow terminator").
vec3 bulge_at(mat2x3 edges, mat3 normals, vec3 barycentrics) {
  vec3 from_first = edges * barycentrics.yz;
  vec3 heights = vec3(dot(from_first, normals[0]), dot(from_first - edges[0], normals[1]),
                      dot(from_first - edges[1], normals[2]));
  return normals * (barycentrics * max(-heights, 0.0));
}

void set_normals(Instance instance, uint triangle, vec3 barycentrics, inout Surface surface) {
  mat3x4 stored = load_attribute(triangle, NORMAL_TEXEL, vec4(0.0));
  mat3 normals =
      mat3(normal_to_world(instance, stored[0].xyz), normal_to_world(instance, stored[1].xyz),
           normal_to_world(instance, stored[2].xyz));
  // Normals turn over on a back face. Those of foliage may lean past their face's plane, but ones
  // that are over 135 degrees from it belong to a triangle that is wound the wrong way.
  float side = surface.front ? 1.0 : -1.0;
  vec3 mean = unit_or(side * (normals * vec3(1.0)), surface.face_normal);
  if (dot(mean, surface.face_normal) < -sqrt(0.5)) side = -side;
  normals = mat3(unit_or(side * normals[0], surface.face_normal),
                 unit_or(side * normals[1], surface.face_normal),
                 unit_or(side * normals[2], surface.face_normal));
  surface.normal = unit_or(normals * barycentrics, surface.face_normal);
  surface.bulge = bulge_at(surface.edges, normals, barycentrics);
  surface.bulge += max(-dot(surface.bulge, surface.face_normal), 0.0) * surface.face_normal;
  surface.curvature = (distance(normals[1], normals[0]) + distance(normals[2], normals[0])) /
                      max(length(surface.edges[0]) + length(surface.edges[1]), 1e-30);

  vec4 tangent = load_attribute(triangle, TANGENT_TEXEL, vec4(0.0)) * barycentrics;
  // Seen from behind, the whole frame turns over.
  surface.tangent = side * vec4(transform(instance.world_from_object, tangent.xyz, 0.0),
                                instance.mirrored != 0u ? -tangent.w : tangent.w);
}

// `width` is the sample's, across the ray. With 0, textures are read at their finest level.
Surface surface_at(Hit hit, vec3 barycentrics, vec3 direction, float width) {
  // The rasterizer's snapping can give a triangle a pixel whose centre lies just outside it.
  barycentrics = clamp(barycentrics, 1e-30, 1.0);
  barycentrics /= barycentrics.x + barycentrics.y + barycentrics.z;

  Instance instance = load_instance(hit.instance);
  mat3 corners = load_triangle(hit.triangle);
  mat2x3 edges = mat2x3(corners[1] - corners[0], corners[2] - corners[0]);
  vec3 local = corners[0] + edges * barycentrics.yz;

  Surface surface;
  surface.position = transform(instance.world_from_object, local, 1.0);
  surface.clearance = clearance_at(instance, corners, local, surface.position);
  surface.edges = mat2x3(transform(instance.world_from_object, edges[0], 0.0),
                         transform(instance.world_from_object, edges[1], 0.0));
  vec3 outward = normalize(normal_to_world(instance, triangle_normal(corners)));
  float cosine = -dot(outward, direction);
  surface.front = cosine >= 0.0;
  surface.face_normal = surface.front ? outward : -outward;
  set_normals(instance, hit.triangle, barycentrics, surface);

  surface.material = instance.material != NOTHING
                         ? instance.material
                         : texelFetch(triangle_materials, int(hit.triangle)).x;
  // By differences, so that a constant alpha stays exactly on its side of a cutoff.
  mat3x4 colors = load_attribute(hit.triangle, COLOR_TEXEL, vec4(1.0));
  surface.color =
      COLOR_TEXEL < 0
          ? vec4(1.0)
          : colors[0] + mat2x4(colors[1] - colors[0], colors[2] - colors[0]) * barycentrics.yz;
  mat3x4 uvs = load_attribute(hit.triangle, UV_TEXEL, vec4(0.0));
  surface.uv_edges = mat2x4(uvs[1] - uvs[0], uvs[2] - uvs[0]);
  surface.uvs = uvs[0] + surface.uv_edges * barycentrics.yz;
  float size = abs(dot(cross(surface.edges[0], surface.edges[1]), outward));
  float longest =
      sqrt(max(dot(surface.edges[0], surface.edges[0]), dot(surface.edges[1], surface.edges[1])));
  float rounding =
      max(4.0 * surface.clearance, exp2(-19.0) * (largest(abs(surface.position)) + longest));
  surface.inward = surface.edges * (1.0 / 3.0 - barycentrics.yz) *
                   min(rounding * longest / max(size, 1e-37), exp2(-10.0));
  surface.footprint = width / (max(abs(cosine), 0.05) * sqrt(max(size, 1e-37)));
  return surface;
}

// `cone` is as `pixel_cone` gives it.
Surface surface_on_ray(Ray ray, Hit hit, vec2 cone) {
  Intersection intersection = intersect_hit(ray, hit);
  return surface_at(hit, intersection.barycentrics, ray.direction,
                    cone.x + cone.y * abs(intersection.t));
}

// A ray that leaves the surface, on either side.
Ray ray_from(Surface surface, vec3 direction) {
  float side = dot(direction, surface.face_normal) < 0.0 ? -1.0 : 1.0;
  return Ray(surface.position + (surface.inward + side * surface.clearance * surface.face_normal),
             direction, 0.0, CAMERA_ENDLESS);
}

#endif
