#include "diagnose/foreign.hpp"

#include <cmath>
#include <set>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/api/scene_impl.hpp"

namespace rayster::test {

namespace {

HandCamera centered(glm::dvec3 eye, glm::dvec3 target, glm::ivec2 size, double fov_y, double z_near,
                    double z_far) {
  HandCamera camera{eye, target, size, {}, glm::dvec2(size) / 2.0, z_near, z_far};
  camera.set_fov_y(fov_y);
  return camera;
}

Scene without_image_size(SceneData data) {
  data.image_size.reset();
  return scene_from_data(std::move(data));
}

}  // namespace

void HandCamera::set_fov_y(double degrees) {
  focal = glm::dvec2(size.y / 2.0 / std::tan(glm::radians(degrees) / 2));
}

double HandCamera::fov_y() const {
  return glm::degrees(2 * std::atan(size.y / 2.0 / focal.y));
}

Subject::Subject(std::string name, SceneData scene, const HandCamera& camera)
    : name_(std::move(name)),
      scene_(without_image_size(std::move(scene))),
      embree_(data()),
      camera_(camera) {}

const SceneData& Subject::data() const {
  return scene_.impl().data();
}

SceneCamera Subject::scene_camera() const {
  const HandCamera& c = camera_;
  SceneCamera result{.pose = look_at(c.eye, c.target, {0, 1, 0})};
  if (!c.perspective) {
    result.lens = OrthographicHeight{c.size.y / c.focal.y, c.z_near, c.z_far};
  } else if (c.center == glm::dvec2(c.size) / 2.0 && c.k1 == 0) {
    result.lens = Perspective{glm::radians(c.fov_y()), c.z_near, c.z_far};
  } else {
    result.lens = Intrinsics{c.focal.x, c.focal.y, c.center.x, c.center.y, c.size.x,
                             c.size.y,  c.z_near,  c.z_far,    0,          0.5};
  }
  if (c.k1 != 0) result.distortion = Distortion{.coefficients = {c.k1}};
  return result;
}

Image<double> Subject::render(const HandCamera& camera, const Store& store,
                              double background) const {
  const glm::dvec3 ahead = glm::normalize(camera.target - camera.eye);
  const glm::dvec3 right = glm::normalize(glm::cross(ahead, {0, 1, 0}));
  const glm::dvec3 down = glm::cross(ahead, right);
  Image<double> image(camera.size, background);
  for (int y = 0; y < camera.size.y; ++y) {
    for (int x = 0; x < camera.size.x; ++x) {
      const glm::dvec2 seen = (glm::dvec2(x, y) + 0.5 - camera.center) / camera.focal;
      glm::dvec2 point = seen;
      for (int i = 0; i < 20 && camera.k1 != 0; ++i) {
        point = seen / (1 + camera.k1 * glm::dot(point, point));
      }
      const glm::dvec3 aside = point.x * right + point.y * down;
      const glm::dvec3 direction = camera.perspective ? ahead + aside : ahead;
      const auto hit = embree_.trace(camera.perspective ? camera.eye : camera.eye + aside,
                                     direction, camera.z_near, camera.z_far);
      if (hit) image.at(x, y) = store ? store(hit->t, glm::length(direction)) : hit->t;
    }
  }
  return image;
}

MatchReport Subject::diagnosis(Image<double> values, NumberType type, double unit,
                               const MatchSettings& settings) {
  for (double& value : values.pixels) {
    if (!std::isfinite(value)) continue;
    value = std::round(value / step_at(type, value)) * step_at(type, value);
  }
  return diagnose(renderer_, scene_, scene_camera(), {std::move(values), type, unit}, settings);
}

Subject& still_life() {
  static Subject subject("still life", scene_from_file(project_file("scenes/showcase.json")),
                         centered({0.4, 2.75, 5.6}, {0, 0.55, 0}, {112, 70}, 30, 0.1, HUGE_VAL));
  return subject;
}

Subject& bunny() {
  static Subject subject("bunny", scene_from_file(bunny_file),
                         {{1, 1.2, 3.4}, {0, 0, 0}, {96, 72}, {104, 101}, {45.2, 38.7}, 0.5, 20});
  return subject;
}

Subject& room() {
  static Subject subject("room", scene_from_json(R"({"objects": [
      {"shape": "box", "scale": [4, 3, 8]},
      {"shape": "box", "rotate": [0, 25, 0], "scale": [1, 1.6, 1], "translate": [-0.8, -0.7, -2]},
      {"shape": "sphere", "translate": [0.9, -1, -1]}]})"),
                         centered({0, 0, 3}, {0, 0, 0}, {80, 60}, 50, 0.05, 50));
  return subject;
}

Subject& village() {
  static Subject subject("village", scene_from_file(project_file("scenes/orthographic.json")),
                         {{9, 8, 11}, {0, 0.3, 0}, {96, 64}, {8, 8}, {48, 32}, 1, 40, false});
  return subject;
}

std::string ids_of(const MatchReport& diagnosis) {
  std::multiset<std::string> ids;
  for (const Cause& cause : diagnosis.causes) ids.insert(cause.id);
  std::string text;
  for (const std::string& id : ids) text += (text.empty() ? "" : " ") + id;
  return text;
}

double number_of(const MatchReport& diagnosis, const std::string& key) {
  for (const Cause& cause : diagnosis.causes) {
    for (const auto& [name, number] : cause.numbers) {
      if (name == key) return number;
    }
  }
  return NAN;
}

void mirror_columns(Image<double>& image) {
  for (int y = 0; y < image.size.y; ++y) {
    std::reverse(&image.at(0, y), &image.at(0, y) + image.size.x);
  }
}

}  // namespace rayster::test
