#include "study.hpp"

#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/render/raster/rasterizer.hpp"
#include "support/random.hpp"

namespace rayster::test {

namespace {

// What the depth buffer holds if the rasterizer itself is exact.
double stored(double z, DepthMode mode) {
  const double steps = std::exp2(fixed_depth_bits(mode)) - 1;
  return steps > 0 ? std::round(z * steps) / steps : static_cast<float>(z);
}

}  // namespace

Errors Study::measure(DepthMode mode, double depth, double distance) const {
  constexpr int poses = 32, points = 128;
  const glm::dvec2 size(1920, 1080);
  const Perspective lens{glm::radians(60.0), 0.1, 1e4};
  Random random(1);
  Errors errors{};
  for (int pose = 0; pose < poses; ++pose) {
    const glm::dvec3 eye = distance * random.direction();
    const glm::dvec3 target = eye + random.direction();
    const Camera camera{look_at(eye, target, random.direction()),
                        make_projection(lens, size.x / size.y, mode),
                        {.size = size}};
    std::vector<glm::dvec3> truths(points);
    std::vector<glm::vec4> screens(points);
    const auto record = [&](std::size_t way, int i, const glm::dvec3& found) {
      const double error = glm::distance(found, truths[i]) / -project(camera, truths[i]).view.z;
      errors.at(way) = std::max(errors.at(way), std::isfinite(error) ? error : INFINITY);
    };
    for (int i = 0; i < points; ++i) {
      const glm::dvec2 pixel = glm::floor(size * glm::dvec2{random.uniform(), random.uniform()});
      const CameraRay ray = camera_ray(camera, pixel + 0.5);
      const double cosine = -glm::dot(ray.direction, camera.pose.world_from_view[2]);
      truths[i] = eye + ray.direction * (depth * random.uniform(0.9, 1.1) / cosine);
      const glm::dvec3 screen(pixel + 0.5, stored(project(camera, truths[i]).screen.z, mode));
      screens[i] = glm::dvec4(screen, 0);
      record(0, i, unproject(camera, screen).world);
    }

    CameraUniforms uniforms = to_uniforms(camera);
    for (int method = 0; method < 4; ++method) {
      for (glm::vec4& screen : screens) screen.w = static_cast<float>(method);
      const std::vector<glm::vec4> found = by_method_.run(uniforms, screens);
      for (int i = 0; i < points; ++i) record(1 + method, i, eye + glm::dvec3(found[i]));
    }
    uniforms.view_from_clip =
        glm::inverse(uniforms.clip_from_view * glm::mat4(view_from_world(camera.pose)));
    const std::vector<glm::vec4> found = by_matrix_.run(uniforms, screens);
    for (int i = 0; i < points; ++i) record(5, i, found[i]);
  }
  return errors;
}

}  // namespace rayster::test
