#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

#include "diagnose/random_view.hpp"

namespace rayster::test {

namespace {

using Kind = Mistake::Kind;

template <typename Change>
void change_values(Recipe& recipe, Change change) {
  recipe.steps.emplace_back([change](Image<double>& image) mutable {
    glm::dvec2 range(HUGE_VAL, 0);
    for (const double value : image.pixels) {
      if (value > 0) range = {std::min(range.x, value), std::max(range.y, value)};
    }
    for (double& value : image.pixels) value = value > 0 ? change(value, range) : 0;
  });
}

double stretched(double value, glm::dvec2 range) {
  return (value - range.x) / (range.y - range.x);
}

void set_rotation(Recipe& recipe, const glm::dmat3& rotation) {
  for (int i = 0; i < 3; ++i) recipe.world_from_camera[i] = {rotation[i], 0};
}

// The depth before which this fraction of the covered pixels lie.
double depth_quantile(const Recipe& recipe, const RandomView& view, double fraction) {
  Recipe plain = view.right();
  plain.world_from_camera = recipe.world_from_camera;
  std::vector<double> depths = view.render(plain).pixels;
  std::erase(depths, 0);
  std::ranges::sort(depths);
  return depths.empty() ? 1 : 1.0001 * depths[static_cast<std::size_t>(fraction * depths.size())];
}

std::vector<Mistake> camera_mistakes() {
  return {{"pixel-offset", Kind::lens,
           [](Recipe& r, RandomView& v) {
             const glm::dvec2 way = glm::normalize(glm::dvec2(v.random().direction()));
             r.center += way * v.random().log_uniform(0.1, 8);
           }},
          {"field-of-view", Kind::lens,
           [](Recipe& r, RandomView& v) {
             r.focal *=
                 std::pow(1 + v.random().log_uniform(0.01, 0.5), v.random().integer(0, 1) * 2 - 1);
           }},
          {"pose-inverted", Kind::pose,
           [](Recipe& r, RandomView&) { r.world_from_camera = glm::inverse(r.world_from_camera); }},
          {"pose-transposed", Kind::pose,
           [](Recipe& r, RandomView&) {
             set_rotation(r, glm::transpose(glm::dmat3(r.world_from_camera)));
           }},
          {"camera-axes", Kind::pose,
           [](Recipe& r, RandomView&) {
             r.world_from_camera = glm::scale(r.world_from_camera, {1, -1, -1});
           }},
          {"world-axes", Kind::pose,
           [](Recipe& r, RandomView& v) {
             const glm::dmat4 z_up = glm::rotate(glm::dmat4(1), glm::radians(90.0), {1, 0, 0});
             const glm::dmat4 mirror = glm::scale(glm::dmat4(1), {1, 1, -1});
             r.world_from_camera =
                 (v.random().uniform() < 0.5 ? z_up : mirror) * r.world_from_camera;
           }},
          {"quaternion-order", Kind::pose,
           [](Recipe& r, RandomView&) {
             const glm::dquat q = glm::quat_cast(glm::dmat3(r.world_from_camera));
             set_rotation(r, glm::mat3_cast(glm::dquat(q.x, q.y, q.z, q.w)));
           }},
          {"pose-units", Kind::pose,
           [](Recipe& r, RandomView& v) {
             const double factor = v.random().uniform() < 0.5 ? 0.01 : 0.001;
             r.world_from_camera[3] *= glm::dvec4(factor, factor, factor, 1);
           }},
          {"pose-offset", Kind::pose, [](Recipe& r, RandomView& v) {
             const double amount = v.random().log_uniform(0.05, 1);
             r.world_from_camera = glm::rotate(
                 glm::translate(r.world_from_camera, 0.1 * amount * v.random().direction()),
                 glm::radians(5 * amount), v.random().direction());
           }}};
}

std::vector<Mistake> value_mistakes() {
  return {{"ray-distance", Kind::values,
           [](Recipe& r, RandomView&) {
             r.store = [](double depth, double stretch) { return depth * stretch; };
           }},
          {"scale", Kind::values,
           [](Recipe& r, RandomView& v) {
             change_values(r, [by = v.random().log_uniform(1.1, 5000)](double d, glm::dvec2) {
               return by * d;
             });
           }},
          {"window-depth", Kind::values,
           [](Recipe& r, RandomView& v) {
             const bool raw = v.random().uniform() < 0.5;
             change_values(r, [raw](double d, glm::dvec2) {
               const double window = (1 / 0.01 - 1 / d) / (1 / 0.01 - 1 / 20.0);
               return raw ? window : 1 / glm::mix(1 / 0.01, 1 / 100.0, window);
             });
           }},
          {"inverse-depth", Kind::values,
           [](Recipe& r, RandomView& v) {
             change_values(
                 r, [by = v.random().uniform(5, 80)](double d, glm::dvec2) { return by / d; });
           }},
          {"normalized", Kind::values, [](Recipe& r, RandomView&) { change_values(r, stretched); }},
          {"log-depth", Kind::values,
           [](Recipe& r, RandomView& v) {
             change_values(r, [far = v.random().uniform(20, 900)](double d, glm::dvec2) {
               return std::log2(1 + d) / std::log2(1 + far);
             });
           }},
          {"srgb", Kind::values, [](Recipe& r, RandomView&) {
             change_values(r, [](double d, glm::dvec2 range) {
               return std::pow(stretched(d, range), 1 / 2.2);
             });
           }}};
}

void add_sensor_noise(Recipe& recipe, RandomView& view) {
  Random& random = view.random();
  change_values(recipe, [&random, size = random.log_uniform(0.002, 0.01)](double d, glm::dvec2) {
    const double chance = random.uniform();
    if (chance < 0.04) return chance < 0.03 ? 0 : d * random.uniform(0.7, 1.3);
    const glm::dvec3 terms = random.point();  // their sum has a standard deviation of 1
    return d * (1 + size * (terms.x + terms.y + terms.z));
  });
}

std::vector<Mistake> other_mistakes() {
  return {{"culled", Kind::visibility, [](Recipe& r, RandomView&) { r.cull = true; }},
          {"missing-object", Kind::visibility,
           [](Recipe& r, RandomView& v) { r.hidden = v.largest_object(); }},
          {"clipped", Kind::visibility,
           [](Recipe& r, RandomView& v) {
             const double fraction = v.random().uniform(0.1, 0.4);
             if (v.random().uniform() < 0.5) {
               r.z_near = depth_quantile(r, v, fraction);
             } else {
               r.z_far = depth_quantile(r, v, 1 - fraction);
             }
           }},
          {"multisampled", Kind::sampling, [](Recipe& r, RandomView&) { r.supersample = true; }},
          {"sensor-noise", Kind::sampling, add_sensor_noise},
          {"flipped-y", Kind::flip,
           [](Recipe& r, RandomView&) { r.steps.emplace_back(flip_rows<double>); }},
          {"flipped-x", Kind::flip,
           [](Recipe& r, RandomView&) { r.steps.emplace_back(mirror_columns); }}};
}

}  // namespace

const std::vector<Mistake>& all_mistakes() {
  static const std::vector<Mistake> mistakes = [] {
    std::vector<Mistake> all = camera_mistakes();
    for (const auto& more : {value_mistakes(), other_mistakes()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }();
  return mistakes;
}

}  // namespace rayster::test
