// The outputs that name a point on a triangle, held against the arrays that the scene was made of.

#include <doctest/doctest.h>

#include "api/arrays.hpp"
#include "support/files.hpp"

namespace rayster::test {

TEST_CASE("triangle, barycentrics, distance and camera normal describe the point that is seen") {
  Random random(3);
  const Arrays arrays = confetti(random, 800);
  const glm::dmat4 placement = random_placement(random);
  Scene scene;
  scene.add_mesh(arrays.view(), {placement});
  SceneCamera camera = front_camera();
  camera.pose = look_at({3, 2, 4}, placement[3], {0, 1, 0});
  const glm::dmat4 view = glm::scale(glm::dmat4(1), {1, -1, -1}) *
                          glm::lookAt(camera.pose.eye, glm::dvec3(placement[3]), {0, 1, 0});

  Renderer renderer;
  for (const View way : {View::raytrace, View::raster}) {
    const Frame frame = renderer.render(scene, camera,
                                        {Output::triangle, Output::barycentric, Output::distance,
                                         Output::camera_normal, Output::depth},
                                        {.view = way, .tile_side = 32});
    // The rasterizer may name a triangle that its snapping, of 1/256 pixel on each axis, brought
    // there.
    const double pixels_off = way == View::raster ? 2.0 / 256 : 1e-4;
    int covered = 0;
    for (int y = 0; y < 40; ++y) {
      for (int x = 0; x < 48; ++x) {
        if (frame.triangle.at(x, y) == -1) {
          CHECK((frame.distance.at(x, y) == 0 && frame.barycentric.at(x, y) == glm::vec2(0)));
          continue;
        }
        ++covered;
        glm::dmat3 corners;
        for (int i = 0; i < 3; ++i) {
          corners[i] = view * placement *
                       glm::dvec4(arrays.vertices[arrays.faces.at(frame.triangle.at(x, y))[i]], 1);
        }
        const glm::dvec2 uv = frame.barycentric.at(x, y);
        const glm::dvec3 point = corners * glm::dvec3(1 - uv.x - uv.y, uv);
        const glm::dvec3 ray((x - 23.5) / 50, (y - 19.5) / 50, 1);
        // Barycentrics that are clamped to a sliver slide along it, so only those inside are exact.
        if (way == View::raytrace || glm::min(1 - uv.x - uv.y, glm::min(uv.x, uv.y)) > 1e-6) {
          CHECK(50 * glm::distance(point / point.z, ray) < pixels_off);
        }
        CHECK(frame.distance.at(x, y) ==
              doctest::Approx(frame.depth.at(x, y) * glm::length(ray)).epsilon(1e-6));
        const glm::dvec3 normal =
            glm::normalize(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
        const glm::dvec3 facing = glm::dot(normal, ray) < 0 ? normal : -normal;
        CHECK(glm::distance(glm::dvec3(frame.camera_normal.at(x, y)), facing) < 1e-4);
      }
    }
    CHECK(covered > 100);
  }
}

TEST_CASE("a triangle's index is its place in the file, whatever groups it is in") {
  const Folder folder;
  std::string obj;
  for (int i = 0; i < 4; ++i) {
    obj += "g " + std::to_string(i % 2) + "\nv " + std::to_string(i) + " 0 0\nv " +
           std::to_string(i + 1) + " 0 0\nv " + std::to_string(i) +
           " 1 0\nf -3 -3 -3\nf -3 -2 -1\n";
  }
  Scene scene;
  const ObjectId id = scene.add_file(folder.write("groups.obj", obj));
  std::vector<Ray> rays;
  rays.reserve(4);
  for (int i = 0; i < 4; ++i) rays.push_back({{i + 0.25, 0.5, 1}, {0, 0, -1}});
  const std::vector<Hit> hits = Renderer().cast_rays(scene, rays);
  for (int i = 0; i < 4; ++i) {
    CHECK(hits[i].triangle == 2 * i + 1);
    CHECK(hits[i].barycentric == glm::vec2(0.25, 0.5));
    CHECK(scene.vertices(id).at(scene.faces(id).at(2 * i + 1).x) == glm::dvec3(i, 0, 0));
  }
}

TEST_CASE("positions that floats cannot hold to a pixel get a warning") {
  std::vector<std::string> warnings;
  Renderer renderer({.warn = [&](const std::string& line) { warnings.push_back(line); }});
  // A pixel is 0.1 wide. Floats are 0.008 apart at 1e5, and 1 apart at 1e7.
  for (const double far : {1e5, 1e7}) {
    Scene scene;
    scene.add_mesh(square().view(), {moved_to({far, 0, 0})});
    SceneCamera camera = front_camera();
    camera.pose.eye.x = far;
    renderer.render(scene, camera, {Output::depth});
    CHECK(warnings.empty());
    renderer.render(scene, camera, {Output::position});
    CHECK(warnings.size() == (far == 1e7 ? 1 : 0));
  }
}

}  // namespace rayster::test
