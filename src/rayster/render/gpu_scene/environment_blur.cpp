#include "rayster/render/gpu_scene/environment_blur.hpp"

#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/image/mipmap.hpp"
#include "rayster/scene/environment.hpp"

namespace rayster {

namespace {

// Every pixel of a row sees the map through the same weights, only turned. So each weight is worked
// out once and applied to the whole row. Nothing is sampled, so a small sun leaves no noise.
Image<glm::vec3> convolved(const Image<glm::vec3>& map, float alpha) {
  const glm::ivec2 size = map.size;
  Image<glm::vec3> directions(size);
  Image<glm::vec3> twice(
      {2 * size.x, size.y});  // side by side, so that a turned row is in one piece
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      directions.at(x, y) = map_direction((glm::vec2(x, y) + 0.5F) / glm::vec2(size));
      twice.at(x, y) = twice.at(x + size.x, y) = map.at(x, y);
    }
  }
  Image<glm::vec3> result(size);
  parallel_for(size.y, [&](std::size_t row) {
    const glm::vec3 normal = directions.at(0, static_cast<int>(row));
    float* sums = &result.at(0, static_cast<int>(row)).x;
    float total = 0;
    for (int y = 0; y < size.y; ++y) {
      const float area = std::hypot(directions.at(0, y).x, directions.at(0, y).z);
      // The weights fall off alike to both sides. A column that is its own mirror image comes
      // twice.
      for (int x = 0; 2 * x <= size.x; ++x) {
        const float cosine = glm::dot(normal, directions.at(x, y));
        const float root = alpha * alpha / glm::mix(1.0F, alpha * alpha, (1 + cosine) / 2);
        const float lobe = root * root * cosine - 5e-4F;  // less its faint tail
        if (lobe <= 0) continue;
        const float weight = lobe * area * (2 * x % size.x == 0 ? 0.5F : 1.0F);
        total += 2 * weight;
        const float* right = &twice.at(x, y).x;
        const float* left = &twice.at(size.x - x, y).x;
        for (int i = 0; i < 3 * size.x; ++i) sums[i] += weight * (left[i] + right[i]);
      }
    }
    for (int i = 0; i < 3 * size.x; ++i) sums[i] /= total;
  });
  return result;
}

Image<glm::vec3> enlarged(const Image<glm::vec3>& map, glm::ivec2 size) {
  const auto texel = [&](int x, int y) {
    return map.at((x + map.size.x) % map.size.x, std::clamp(y, 0, map.size.y - 1));
  };
  Image<glm::vec3> result(size);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const glm::vec2 place =
          (glm::vec2(x, y) + 0.5F) * glm::vec2(map.size) / glm::vec2(size) - 0.5F;
      const glm::ivec2 i = glm::floor(place);
      const glm::vec2 blend = glm::fract(place);
      result.at(x, y) =
          glm::mix(glm::mix(texel(i.x, i.y), texel(i.x + 1, i.y), blend.x),
                   glm::mix(texel(i.x, i.y + 1), texel(i.x + 1, i.y + 1), blend.x), blend.y);
    }
  }
  return result;
}

}  // namespace

Image<glm::vec3> blurred_environment(const Image<glm::vec3>& map, float roughness) {
  // A wide lobe needs few pixels.
  const int shrink = roughness < 0.3F ? 1 : roughness < 0.5F ? 3 : 4;
  return enlarged(convolved(resized(map, map.size / shrink), roughness * roughness), map.size);
}

}  // namespace rayster
