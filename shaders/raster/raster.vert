#version 450
#extension GL_GOOGLE_include_directive : require
// Draws the very triangles that the ray tracer tests, from the same buffer.

#include "bvh/geometry.glsl"

layout(location = LOCATION_FIRST_INSTANCE) uniform uint first_instance;

layout(location = 0) flat out uvec2 drawn;  // instance and triangle

// Triangles that fraction a corner must put it at the same place.
invariant gl_Position;

void main() {
  drawn = uvec2(first_instance + uint(gl_InstanceID), gl_VertexID / 3);
  Affine world_from_object = load_instance(drawn.x).world_from_object;
  vec3 world = transform(world_from_object, load_corner(gl_VertexID).position, 1.0);
  gl_Position = pass.tile_from_clip * clip_from_world(pass.camera, world);
}
