#include "rayster/diagnose/rasterize.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/match/nearby.hpp"

namespace rayster::diagnosis {

namespace {

// The triangle's z at `ndc`, if it covers that. By homogeneous edge functions, as `footprint_of`.
std::optional<double> z_if_covered(const std::array<glm::dvec4, 3>& clip, glm::dvec2 ndc) {
  const auto corner = [&](int i) {
    const glm::dvec4& at = clip.at(i % 3);
    return glm::dvec3(glm::dvec2(at) - ndc * at.w, at.w);
  };
  const double volume = glm::dot(corner(0), glm::cross(corner(1), corner(2)));
  double z = 0;
  for (int i = 0; i < 3; ++i) {
    const double weight = glm::cross(corner(i + 1), corner(i + 2)).z / volume;
    if (!(weight >= 0)) return std::nullopt;
    z += weight * clip.at(i).z;
  }
  return z;
}

void snap(glm::dvec4& clip, glm::dvec2 steps_per_ndc) {
  const glm::dvec2 steps = (glm::dvec2(clip) / clip.w + 1.0) * steps_per_ndc;
  clip = {(glm::roundEven(steps) / steps_per_ndc - 1.0) * clip.w, clip.z, clip.w};
}

}  // namespace

std::vector<DrawnPixel> rasterize_at(const Reference& reference, std::span<const glm::ivec2> pixels,
                                     std::optional<int> subpixel_bits) {
  const SceneData& scene = *reference.scene;
  const Camera& camera = reference.camera.pinhole();
  std::vector<glm::dvec2> centers(pixels.size());
  std::ranges::transform(pixels, centers.begin(),
                         [&](glm::ivec2 pixel) { return reference.camera.ray_through(pixel).ndc; });
  const auto nearby = triangles_near(scene, camera, centers, subpixel_bits.value_or(16));
  const glm::dvec2 steps_per_ndc = camera.viewport.size * std::exp2(subpixel_bits.value_or(0) - 1);

  std::vector<DrawnPixel> drawn(pixels.size());
  parallel_for(pixels.size(), [&](std::size_t i) {
    double nearest = 0;
    for (const TriangleId id : nearby[i]) {
      std::array<glm::dvec4, 3> corners = project_triangle(scene, camera, id).corners;
      for (glm::dvec4& corner : corners) {
        if (subpixel_bits && corner.w != 0) snap(corner, steps_per_ndc);
      }
      const double z = z_if_covered(corners, centers[i]).value_or(0);
      if (!(z > nearest && z <= 1)) continue;
      if (reference.cull && is_culled(scene, camera, id, centers[i])) continue;
      if (reference.is_left_out && reference.is_left_out(id, centers[i])) continue;
      nearest = z;
      drawn[i].triangle = id;
    }
    if (drawn[i].triangle)
      drawn[i].depth = reference.camera.ray_through(pixels[i]).depth_at(nearest);
  });
  return drawn;
}

Reference peeled(Reference reference, const LeftOut& is_left_out) {
  std::vector<glm::ivec2> pixels;
  for (glm::ivec2 pixel(0); pixel.y < reference.depth.size.y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < reference.depth.size.x; ++pixel.x) {
      const TriangleId hit = reference.triangles.at(pixel.x, pixel.y);
      if (hit && is_left_out(hit, reference.camera.ray_through(pixel).ndc)) pixels.push_back(pixel);
    }
  }
  reference.is_left_out = [before = reference.is_left_out, is_left_out](TriangleId id,
                                                                        glm::dvec2 ndc) {
    return is_left_out(id, ndc) || (before && before(id, ndc));
  };
  const std::vector<DrawnPixel> behind = rasterize_at(reference, pixels);
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    reference.triangles.at(pixels[i].x, pixels[i].y) = behind[i].triangle;
    reference.depth.at(pixels[i].x, pixels[i].y) = static_cast<float>(behind[i].depth);
  }
  return reference;
}

}  // namespace rayster::diagnosis
