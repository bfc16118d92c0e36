#version 330 core
// A full-screen pass that turns a depth buffer into positions, whatever the camera.
// OpenGL has no #include: have your loader put the file's text in that line's place.
#include "camera.glsl"

layout(std140) uniform CameraBlock {
  CameraUniforms camera;
};
uniform sampler2D depth_buffer;

out vec3 position;  // from the eye, along the world's axes

void main() {
  float z = texelFetch(depth_buffer, ivec2(gl_FragCoord.xy), 0).r;
  position = world_from_screen(camera, vec3(gl_FragCoord.xy, z), UNPROJECT_INVERSE);
}
