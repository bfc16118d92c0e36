// A calibrated camera: from the world to a pixel, back again, and the ray behind that pixel.
#include <cstdio>

#include <rayster/camera.hpp>

int main() {
  const rayster::Intrinsics lens{
      .fx = 500, .fy = 500, .cx = 319.5, .cy = 239.5, .width = 640, .height = 480, .z_near = 0.1};
  const rayster::Camera camera{
      .pose = rayster::look_at({0, 1, 4}, {0, 1, 0}, {0, 1, 0}),
      .projection = rayster::make_projection(lens, 640.0 / 480, rayster::DepthMode::reversed),
      .viewport = {.size = {640, 480}}};

  const glm::dvec3 screen = rayster::project(camera, {1, 2, 0}).screen;
  std::printf("screen %g %g, depth buffer %g\n", screen.x, screen.y, screen.z);

  const glm::dvec3 world = rayster::unproject(camera, screen).world;
  std::printf("world %.3f %.3f, depth %g\n", world.x, world.y,
              rayster::linear_depth(camera, screen));

  const glm::dvec3 toward = rayster::camera_ray(camera, {screen.x, screen.y}).direction;
  std::printf("ray %.3f %.3f %.3f\n", toward.x, toward.y, toward.z);

  // Copy these bytes into the uniform block of position.frag.
  const rayster::CameraUniforms uniforms = rayster::to_uniforms(camera);
  std::printf("uniforms %zu bytes\n", sizeof(uniforms));
}
