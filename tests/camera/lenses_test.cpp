// Every lens model: forwards against its published formula, and backwards in double and in GLSL.
#include <cmath>
#include <functional>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/random_cameras.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

struct PublishedLens {
  std::string model, coefficients;
  double focal_length;
  std::function<glm::dvec2(glm::dvec3)> land;  // a unit direction in OpenCV's axes
};

glm::dvec2 equidistant(glm::dvec3 d) {
  return std::acos(d.z) * glm::normalize(glm::dvec2(d));
}

glm::dvec2 tangential_shift(glm::dvec2 p, double p1, double p2) {
  const double s = glm::dot(p, p);
  return {2 * p1 * p.x * p.y + p2 * (s + 2 * p.x * p.x),
          2 * p2 * p.x * p.y + p1 * (s + 2 * p.y * p.y)};
}

glm::dvec2 radially_scaled(glm::dvec2 p, const std::vector<double>& k) {
  double scale = 1;
  for (std::size_t i = 0; i < k.size(); ++i) scale += k[i] * std::pow(glm::dot(p, p), i + 1);
  return scale * p;
}

std::vector<PublishedLens> published_lenses() {
  using glm::dvec2, glm::dvec3;
  return {
      {"fisheye", "0.02, -0.003, 2e-4, -2e-5", 16,
       [](dvec3 d) {
         return radially_scaled(equidistant(d), {0.02, -0.003, 2e-4, -2e-5});
       }},
      {"nerfstudio", "0.1, -0.02, 0.01, 0.03, 0.004, -0.003", 40,
       [](dvec3 d) {
         const dvec2 p = d / d.z;
         return radially_scaled(p, {0.1, -0.02, 0.01, 0.03}) + tangential_shift(p, 0.004, -0.003);
       }},
      {"thin_prism_fisheye", "0.02, 0.002, 0.003, -0.002, -1e-4, 1e-5, 0.008, -0.005", 18,
       [](dvec3 d) {
         const dvec2 p = equidistant(d);
         return radially_scaled(p, {0.02, 0.002, -1e-4, 1e-5}) +
                tangential_shift(p, 0.003, -0.002) + glm::dot(p, p) * dvec2(0.008, -0.005);
       }},
      {"fisheye624",
       "0.03, -0.01, 0.002, 1e-4, -2e-5, 3e-6, 0.003, -0.002, 0.004, 1e-4, -0.003, 2e-4", 20,
       [](dvec3 d) {
         const dvec2 p = radially_scaled(equidistant(d), {0.03, -0.01, 0.002, 1e-4, -2e-5, 3e-6});
         const double s = glm::dot(p, p);
         return p + tangential_shift(p, -0.002, 0.003) + s * dvec2(0.004, -0.003) +
                s * s * dvec2(1e-4, 2e-4);
       }},
      {"fov", "0.9", 30,
       [](dvec3 d) {
         const dvec2 p = d / d.z;
         return glm::normalize(p) * std::atan(2 * glm::length(p) * std::tan(0.45)) / 0.9;
       }},
      {"division", "-0.3", 25,
       [](dvec3 d) {
         return 2.0 * dvec2(d) / (d.z + std::sqrt(d.z * d.z + 1.2 * (1 - d.z * d.z)));
       }},
      {"eucm", "0.6, 1.1", 20,
       [](dvec3 d) {
         return dvec2(d) / (0.6 * std::sqrt(1.1 * (1 - d.z * d.z) + d.z * d.z) + 0.4 * d.z);
       }},
      {"double_sphere", "-0.2, 0.58", 18,
       [](dvec3 d) {
         return dvec2(d) / (0.58 * glm::length(d - dvec3(0, 0, 0.2)) + 0.42 * (d.z - 0.2));
       }},
      {"omni", "1.2, -0.1, 0.02, 0.002, -0.001", 45,
       [](dvec3 d) {
         const dvec2 p = dvec2(d) / (d.z + 1.2);
         return radially_scaled(p, {-0.1, 0.02}) + tangential_shift(p, 0.002, -0.001);
       }},
      {"equirectangular", "", 16,
       [](dvec3 d) { return dvec2(std::atan2(d.x, d.z), std::asin(d.y)); }},
  };
}

// At the origin, with OpenCV's axes as the world's.
SceneCamera camera_with_lens(const PublishedLens& lens, const std::string& more = "") {
  return camera_from_json(fmt::format(
      R"({{"eye": [0, 0, 0], "target": [0, 0, 1], "up": [0, -1, 0], "projection": {{{0} "width": 64,
      "height": 48, "K": [[{1}, 0.25, 31.2], [0, {1}, 23.7], [0, 0, 1]], "distortion_model": "{2}",
      "distortion": [{3}]}}}})",
      more, lens.focal_length, lens.model, lens.coefficients));
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("each lens's formula takes each pixel's ray back to that pixel") {
  for (const PublishedLens& lens : published_lenses()) {
    INFO(lens.model);
    const SceneCamera camera = camera_from_json(camera_to_json(camera_with_lens(lens)));
    const Image<glm::dvec3> rays = pixel_rays(camera).directions;
    const std::vector<glm::dvec3> projected = project_points(camera, rays.pixels);
    double worst = 0;
    for (int i = 0; i < 64 * 48; ++i) {
      const glm::dvec2 pixel(i % 64, i / 64), at = lens.land(rays.pixels[i]);
      const glm::dvec2 by_formula = lens.focal_length * at + glm::dvec2(31.2 + 0.25 * at.y, 23.7);
      const double miss =
          glm::distance(by_formula, pixel) + glm::distance(glm::dvec2(projected[i]), pixel);
      if (!(miss <= worst)) worst = std::isnan(miss) ? HUGE_VAL : miss;
    }
    CHECK(worst < 1e-9);
  }
}

TEST_CASE("a depth map unprojects to the points that project back, for every kind of camera") {
  Random random(5);
  for (int i = 0; i < 3 * lens_kinds; ++i) {
    const SceneCamera camera{.pose = random_pose(random, {0, 0, 0}, 5),
                             .lens = random_lens(random, static_cast<LensKind>(i % lens_kinds), 5),
                             .image_size = glm::ivec2(7, 5)};
    Image<double> depth({7, 5}, 4.5);
    depth.at(0, 0) = NAN;
    const Image<glm::dvec3> points = unproject_depth(camera, depth);
    CHECK((points.at(0, 0) == glm::dvec3(0)));
    const auto* lens = std::get_if<Intrinsics>(&camera.lens);
    const double center = lens ? lens->pixel_center : 0;
    CHECK(glm::distance(project_points(camera, points.pixels)[7 + 5],
                        glm::dvec3(5 + center, 1 + center, 4.5)) < 1e-9);
  }
}

TEST_CASE("a camera that cannot work is refused, and a plane that is left to the scene stays so") {
  const SceneCamera good = camera_with_lens(published_lenses()[0]);
  CHECK(camera_from_json(camera_to_json(good)).plane_from_scene);
  for (const auto& spoil : std::vector<std::function<void(SceneCamera&)>>{
           [](SceneCamera& c) { c.pose.eye.y = NAN; },
           [](SceneCamera& c) { c.pose.world_from_view[1].x = NAN; },
           [](SceneCamera& c) { c.pose.world_from_view *= 1.01; },
           [](SceneCamera& c) { c.image_size = glm::ivec2(0, 4); },
           [](SceneCamera& c) {
             c.lens = Perspective{1, 0.1};
           },
           [](SceneCamera& c) { std::get<Intrinsics>(c.lens).fx = NAN; },
           [](SceneCamera& c) {
             c.distortion = {DistortionModel::fisheye, {0, 0, 0, 0, 1}};
           },
           [](SceneCamera& c) {
             c.distortion = {DistortionModel::eucm, {2, 1}};
           },
           [](SceneCamera& c) { c.aperture = 0.1, c.focus_distance = 0; }}) {
    SceneCamera camera = good;
    spoil(camera);
    CHECK_THROWS_AS(pixel_rays(camera), InputError);
  }
}

TEST_SUITE_END();

TEST_CASE("the shaders' rays are those in double, to a thousandth of a pixel, all around the eye") {
  UploadedScene room(scene_from_json(R"({"objects": [{"shape": "box", "scale": 4}]})"));
  for (const PublishedLens& lens : published_lenses()) {
    INFO(lens.model);
    const SceneCamera camera = camera_with_lens(lens);
    const Image<glm::dvec3> rays = pixel_rays(camera).directions;
    const Image<glm::vec3> seen =
        render_aovs(room.gpu_scene(), camera, {.size = rays.size}, {Output::position}).position;
    int wrong = 0;
    for (std::size_t i = 0; i < rays.pixels.size(); ++i) {
      const double angle =
          glm::distance(glm::normalize(glm::dvec3(seen.pixels[i])), rays.pixels[i]);
      wrong += !(angle * lens.focal_length < 1e-3);
    }
    CHECK(wrong == 0);
  }

  // For a lens that looks sideways, near and far are distances. The walls are from 2 to 3.5 away.
  const SceneCamera clipped =
      camera_with_lens(published_lenses()[0], R"("near": 2.2, "far": 2.6,)");
  const Image<glm::dvec3> rays = pixel_rays(clipped).directions;
  const Image<float> depth = render_aovs(room.gpu_scene(), clipped, {.size = rays.size}).depth;
  int wrong = 0;
  for (std::size_t i = 0; i < rays.pixels.size(); ++i) {
    const double beyond = std::abs(2 / largest(glm::abs(rays.pixels[i])) - 2.4) - 0.2;
    wrong += std::abs(beyond) > 1e-5 && (beyond > 0) != (depth.pixels[i] == 0);
  }
  CHECK(wrong == 0);
}

}  // namespace rayster::test
