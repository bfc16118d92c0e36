// A scene from arrays, a depth map, a moved object and a few rays.

#include <cstdio>
#include <vector>

#include <glm/gtc/matrix_transform.hpp>
#include <rayster/renderer.hpp>

namespace {

glm::dmat4 at(double x, double y, double z) {
  return glm::translate(glm::dmat4(1), {x, y, z});
}

void show_scene() {
  // A square that faces +z, as a wall and as a small tile in front of it.
  const std::vector<glm::vec3> vertices{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}};
  const std::vector<glm::uvec3> faces{{0, 1, 2}, {0, 2, 3}};
  rayster::Scene scene;
  const rayster::ObjectId tile = scene.add_mesh({.vertices = vertices, .faces = faces});
  scene.add_instance(tile, {.world_from_object = glm::scale(at(0, 0, -3), glm::dvec3(9))});

  const rayster::SceneCamera camera{.pose = rayster::look_at({0, 0, 5}, {0, 0, 0}, {0, 1, 0}),
                                    .lens = rayster::Intrinsics{.fx = 500,
                                                                .fy = 500,
                                                                .cx = 319.5,
                                                                .cy = 239.5,
                                                                .width = 640,
                                                                .height = 480,
                                                                .z_near = 0.1}};
  rayster::Renderer renderer;
  const auto print_middle = [&] {
    const rayster::Frame frame =
        renderer.render(scene, camera, {rayster::Output::depth, rayster::Output::id});
    std::printf("%d x %d pixels: object %u at depth %.3f\n", frame.depth.size.x, frame.depth.size.y,
                frame.id.at(320, 240), frame.depth.at(320, 240));
  };
  print_middle();
  scene.set_world_from_object(tile, at(3, 0, 1));  // only the TLAS is built again
  print_middle();

  const std::vector<rayster::Ray> rays{{.origin = {3.5, -0.5, 5}, .direction = {0, 0, -1}},
                                       {.origin = {0, 4.5, 5}, .direction = {0, 0, -2}},
                                       {.origin = {0, 0, 5}, .direction = {0, 0, 1}}};
  for (const rayster::Hit& hit : renderer.cast_rays(scene, rays)) {
    std::printf("t %.3f, object %u, triangle %d, barycentrics %.2f %.2f\n", hit.t, hit.id,
                hit.triangle, hit.barycentric.x, hit.barycentric.y);
  }
}

}  // namespace

int main() {
  try {
    show_scene();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
