#include "rayster/scene/environment.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

namespace rayster {

namespace {

// A glowing rectangle at distance 1 that faces the origin.
struct Softbox {
  glm::vec3 toward;
  glm::vec2 half_size;
  glm::vec3 radiance;
};

glm::vec3 radiance_from(const Softbox& softbox, glm::vec3 direction) {
  const glm::vec3 forward = glm::normalize(softbox.toward);
  const float depth = glm::dot(direction, forward);
  if (depth <= 0) return glm::vec3(0);
  const glm::vec3 right = glm::normalize(glm::cross(forward, glm::vec3(0, 1, 0)));
  const glm::vec2 on_box(glm::dot(direction, right),
                         glm::dot(direction, glm::cross(right, forward)));
  const glm::vec2 inside =
      glm::smoothstep(0.0F, 0.08F, softbox.half_size - glm::abs(on_box) / depth);
  return softbox.radiance * inside.x * inside.y;
}

// Darker below than above, so that shapes read even where no light reaches.
glm::vec3 studio_walls(float height) {
  return glm::mix(glm::vec3(0.1F, 0.105F, 0.115F), glm::vec3(0.38F, 0.395F, 0.425F),
                  glm::smoothstep(-0.8F, 0.3F, height));
}

Environment make_studio() {
  const std::array softboxes{Softbox{{-0.5, 0.85, 0.8}, {0.42, 0.32}, {6.9, 6.6, 6.2}},   // key
                             Softbox{{1, 0.25, 0.25}, {0.26, 0.5}, {1.9, 2.0, 2.2}},      // fill
                             Softbox{{0.15, 0.8, -0.75}, {0.6, 0.16}, {3.6, 3.7, 3.9}}};  // rim
  const glm::ivec2 size(512, 256);
  Environment studio{.color = glm::vec3(1),
                     .map = Image<glm::vec3>(size),
                     .backdrop = Image<glm::vec3>({1, size.y})};
  for (int y = 0; y < size.y; ++y) {
    // Darker than the walls that light the model, or a grey model would melt into it.
    studio.backdrop.at(0, y) = 0.5F * studio_walls(map_direction({0, (y + 0.5) / size.y}).y);
    for (int x = 0; x < size.x; ++x) {
      const glm::vec3 direction = map_direction((glm::vec2(x, y) + 0.5F) / glm::vec2(size));
      glm::vec3 radiance = studio_walls(direction.y);
      for (const Softbox& softbox : softboxes) radiance += radiance_from(softbox, direction);
      studio.map.at(x, y) = radiance;
    }
  }
  return studio;
}

}  // namespace

glm::vec3 map_direction(glm::vec2 uv) {
  const float longitude = 2 * std::numbers::pi_v<float> * (uv.x - 0.5F);
  const float polar = std::numbers::pi_v<float> * uv.y;
  return {std::sin(polar) * std::cos(longitude), std::cos(polar),
          std::sin(polar) * std::sin(longitude)};
}

Environment studio_environment() {
  static const Environment studio = make_studio();
  return studio;
}

}  // namespace rayster
