// camera.glsl, on the driver, against the C++ library.
#include <doctest/doctest.h>

#include "support/camera_probe.hpp"
#include "support/random_cameras.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// No chain of operations in camera.glsl is longer, the rounding of the uniforms included.
constexpr double glsl_roundings = 8 * 0x1p-24;

// How far floats may move the point that `screen` stands for: by their rounding of each screen
// coordinate, magnified as the camera does it, and of the result.
double float_tolerance(const Camera& camera, const glm::dvec3& screen) {
  const glm::dvec3 view = unproject(camera, screen).view;
  const glm::dvec3 sizes(glm::abs(camera.viewport.offset) + camera.viewport.size, 1);
  double sum = glsl_roundings * glm::length(view);
  for (int axis = 0; axis < 3; ++axis) {
    glm::dvec3 moved = screen;
    moved[axis] += glsl_roundings * sizes[axis];
    sum += glm::distance(unproject(camera, moved).view, view);
  }
  return sum;
}

// Calls `check` with a random camera, a method that applies to it and a point as floats hold it.
template <typename Check>
void for_random_points(Check check) {
  Random random(14);
  for (int i = 0; i < 40 * lens_kinds; ++i) {
    const Camera camera = random_camera(random, i);
    for (const Unprojection method : all_methods) {
      if (why_not(method, camera.projection)) continue;
      INFO("camera ", i, ", method ", static_cast<int>(method));
      check(camera, glm::vec4(random_screen_point(random, camera), static_cast<int>(method)));
    }
  }
}

glm::dvec4 probed(const CameraProbe& probe, const Camera& camera, const glm::vec4& given) {
  return probe.run(to_uniforms(camera), {given})[0];
}

}  // namespace

TEST_CASE("each method gives the same point in GLSL as in C++") {
  use_gl();
  const CameraProbe back("return vec4(world_from_screen(camera, given.xyz, int(given.w)), 0);");
  for_random_points([&](const Camera& camera, const glm::vec4& given) {
    const glm::dvec3 point = camera.pose.eye + glm::dvec3(probed(back, camera, given));
    CHECK(glm::distance(point, unproject(camera, given).world) <= float_tolerance(camera, given));
  });
}

TEST_CASE("the way forward agrees too") {
  use_gl();
  const CameraProbe forth("return clip_from_world(camera, given.xyz);");
  for_random_points([&](const Camera& camera, const glm::vec4& given) {
    const Coordinates point = unproject(camera, given);
    const glm::dvec4 clip = probed(forth, camera, glm::dvec4(point.world - camera.pose.eye, 0));
    const glm::dvec4 terms = absolute(camera.projection.clip_from_view) *
                             glm::dvec4(glm::dvec3(glm::length(point.view)), 1);
    CHECK(glm::distance(clip, point.clip) <= glsl_roundings * glm::length(terms));
  });
}

TEST_CASE("so do the rays") {
  const std::string make = "CameraRay ray = camera_ray(camera, given.xy, int(given.w));";
  use_gl();
  const CameraProbe start(make + "return vec4(ray.origin, ray.t_min);");
  const CameraProbe onward(make + "return vec4(ray.direction, ray.t_max);");
  for_random_points([&](const Camera& camera, const glm::vec4& given) {
    const CameraRay ray = camera_ray(camera, given);
    const glm::dvec4 first = probed(start, camera, given), second = probed(onward, camera, given);
    const auto tolerance_at = [&](double t) {
      return float_tolerance(camera, project(camera, ray.origin + t * ray.direction).screen);
    };
    const auto ours_at = [&](double t) {
      return camera.pose.eye + glm::dvec3(first) + t * glm::dvec3(second);
    };
    const double middle = glm::dot(unproject(camera, given).world - ray.origin, ray.direction);
    CHECK(glm::distance(ours_at(middle), ray.origin + middle * ray.direction) <=
          tolerance_at(middle) + tolerance_at(ray.t_min));
    CHECK(std::abs(first.w - ray.t_min) <= tolerance_at(ray.t_min));
    // The depth buffer cannot tell a million times the near plane from infinity.
    if (ray.t_max > 1e6 * std::abs(middle)) {
      CHECK(second.w > 1e5 * ray.t_min);
    } else {
      CHECK(std::abs(second.w - ray.t_max) <= tolerance_at(ray.t_max));
    }
  });
}

TEST_CASE("a ray along an oblique near plane is empty, and holds numbers") {
  // Only what lies above y = 1 is drawn, and the middle of the screen looks along that plane.
  const glm::dmat4 rows({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 1, 0, -1}, {0, 0, -1, 0});
  const ClipMatrix lens{glm::transpose(rows), DepthMode::zero_to_one};
  const Camera camera{.projection = make_projection(lens, 1)};
  use_gl();
  const CameraProbe probe(R"(CameraRay ray = camera_ray(camera, given.xy, UNPROJECT_CHAIN);
    return vec4(ray.origin + ray.direction, ray.t_min > ray.t_max);)");
  CHECK(probed(probe, camera, {0.5, 0.5, 0, 0}) == glm::dvec4(0, 0, -1, 1));
  CHECK(camera_ray(camera, {0.5, 0.5}).t_min > camera_ray(camera, {0.5, 0.5}).t_max);
  CHECK(probed(probe, camera, {0.5, 0.75, 0, 0}).w == 0);
}

TEST_CASE("the example's shader compiles as GLSL 3.30, with camera.glsl alone") {
  use_gl();
  const std::string text = read_file(project_file("examples/camera/position.frag"));
  REQUIRE(text.starts_with("#version 330"));
  const gl::ShaderFiles files{
      {"camera.glsl", gl::embedded_shaders().at("camera/camera.glsl")},
      {"position.frag", text},
      {"empty.vert", "#version 330 core\nvoid main() { gl_Position = vec4(0); }"}};
  CHECK_NOTHROW(gl::Program({"empty.vert", "position.frag"}, {}, files));
}

}  // namespace rayster::test
