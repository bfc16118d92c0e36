#include "rayster/match/footprint.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace rayster {

namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

// A matrix times a vector rounds 4 times: the matrix itself, then each product and two sums deep.
constexpr double product_error = 4 * float_rounding;

// The least and the greatest z that clipping keeps.
glm::dvec2 kept_z(const Camera& camera) {
  return {camera.projection.depth_mode == DepthMode::opengl ? -1 : 0, 1};
}

// Sutherland and Hodgman (1974).
std::vector<glm::dvec4> clipped_polygon(const ProjectedTriangle& triangle, const Camera& camera) {
  const std::array<glm::dvec4, 6> planes{{{1, 0, 0, 1},
                                          {-1, 0, 0, 1},
                                          {0, 1, 0, 1},
                                          {0, -1, 0, 1},
                                          {0, 0, 1, -kept_z(camera).x},
                                          {0, 0, -1, 1}}};
  std::vector<glm::dvec4> polygon(triangle.corners.begin(), triangle.corners.end());
  for (const glm::dvec4& plane : planes) {
    std::vector<glm::dvec4> kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const glm::dvec4 from = polygon[i], to = polygon[(i + 1) % polygon.size()];
      const double at_from = glm::dot(plane, from), at_to = glm::dot(plane, to);
      if (at_from >= 0) kept.push_back(from);
      if ((at_from >= 0) != (at_to >= 0))
        kept.push_back(glm::mix(from, to, at_from / (at_from - at_to)));
    }
    polygon = std::move(kept);
  }
  return polygon;
}

// The corners are in pixels from the pixel's centre, with z. 0 if the centre is out of reach.
double setup_error(const std::array<glm::dvec3, 3>& corners, const glm::dvec2& reach) {
  const auto cross = [](glm::dvec2 a, glm::dvec2 b) { return a.x * b.y - a.y * b.x; };
  const double area = cross(corners[1] - corners[0], corners[2] - corners[0]);
  glm::dvec3 extent(0);
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 from = corners[i], to = corners[(i + 1) % 3];
    const glm::dvec3 edge = glm::abs(to - from);
    const double inside = cross(from, to) * (area < 0 ? -1 : 1);
    if (inside < -(edge.y * reach.x + edge.x * reach.y)) return 0;
    extent = glm::max(extent, edge);
  }
  // The area and each slope are differences of two products as large as the bounding box. A
  // triangle thinner than the reach is an edge's affair.
  const double least_area = extent.x * reach.y + extent.y * reach.x;
  return 3 * product_error * extent.x * extent.y * extent.z / std::max(std::abs(area), least_area);
}

}  // namespace

glm::dvec3 about_pixel(const glm::dvec4& clip, const Camera& camera, const Fragment& fragment) {
  return {(glm::dvec2(clip) - glm::dvec2(fragment.ndc) * clip.w) * camera.viewport.size / 2.0,
          clip.w};
}

ProjectedTriangle project_triangle(const SceneData& scene, const Camera& camera, TriangleId id) {
  const Instance& instance = scene.instances[id.instance];
  const Mesh& mesh = scene.meshes[instance.mesh];
  const glm::dmat3 linear(instance.world_from_object);
  const glm::dvec3 offset = glm::dvec3(instance.world_from_object[3]) - camera.pose.eye;
  const glm::dmat4& clip_from_view = camera.projection.clip_from_view;

  ProjectedTriangle triangle;
  glm::dvec3 in_object(0);
  glm::dvec4 in_view(0);
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 corner = mesh.positions[mesh.triangles[id.triangle][i]];
    const glm::dvec4 view((linear * corner + offset) * camera.pose.world_from_view, 1);
    triangle.corners[i] = clip_from_view * view;
    in_object = glm::max(in_object, glm::abs(corner));
    in_view = glm::max(in_view, glm::abs(view));
  }
  // The rasterizer takes the corners to world and view space. The ray tracer takes its ray to world
  // and object space. That is four products, of terms no larger than these.
  in_object += absolute(glm::inverse(linear)) * glm::abs(offset);
  triangle.position_error = 4 * product_error * glm::length(absolute(linear) * in_object);
  // Projecting, then cropping to the tile and clipping.
  triangle.clip_error = 2 * product_error * (absolute(clip_from_view) * in_view);
  return triangle;
}

Fragment fragment_at(const Camera& camera, glm::ivec2 pixel, double depth) {
  const glm::dvec2 ndc =
      ((glm::dvec2(pixel) + 0.5) / camera.viewport.size * 2.0 - 1.0) * glm::dvec2(1, -1);
  // The pixel's points are at_zero + z * per_z, homogeneous.
  const glm::dvec4 at_zero = camera.projection.view_from_clip * glm::dvec4(ndc, 0, 1);
  const glm::dvec4 per_z = camera.projection.view_from_clip[2];
  const double slope = per_z.z + depth * per_z.w;
  const double z = -(at_zero.z + depth * at_zero.w) / slope;
  const double w = 1 / (at_zero.w + z * per_z.w);
  return {{ndc, z}, w, std::abs(slope * w)};
}

Footprint footprint_of(const ProjectedTriangle& triangle, const Camera& camera,
                       const Fragment& fragment, const RasterPrecision& precision) {
  // What the errors in view and clip space come to in NDC, at this pixel.
  const glm::dmat4 rows = glm::transpose(camera.projection.clip_from_view);
  glm::dvec3 error;
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3 per_view = rows[axis] - fragment.ndc[axis] * rows[3];
    error[axis] = (triangle.position_error * glm::length(per_view) + triangle.clip_error[axis] +
                   std::abs(fragment.ndc[axis]) * triangle.clip_error.w) /
                  std::abs(fragment.w);
  }

  Footprint footprint;
  // Screen coordinates are floats too, as is the plane that z is read from.
  footprint.reach = std::exp2(-precision.subpixel_bits) +
                    (glm::dvec2(error) / 2.0 + product_error) * camera.viewport.size;
  const double z_range = kept_z(camera).y - kept_z(camera).x;
  const double screen_z = (fragment.ndc.z - kept_z(camera).x) / z_range;
  const double step = precision.fixed_depth_bits > 0 ? std::exp2(-precision.fixed_depth_bits) : 0;
  footprint.rounding_error = error.z + z_range * (product_error * std::abs(screen_z) + step);

  // Edge functions in homogeneous coordinates (Olano and Greer 1997) hold for corners behind the
  // eye too. Each is x * dx + y * dy + z at (dx, dy) from the pixel's centre.
  std::array<glm::dvec3, 3> corners{};
  for (int i = 0; i < 3; ++i) corners[i] = about_pixel(triangle.corners[i], camera, fragment);
  const double volume = glm::dot(corners[0], glm::cross(corners[1], corners[2]));
  glm::dvec3 plane(0);
  glm::dvec2 z_bounds(unbounded, -unbounded);
  footprint.inside = unbounded;
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 edge = glm::cross(corners[(i + 1) % 3], corners[(i + 2) % 3]);
    const double per_reach = glm::dot(glm::abs(glm::dvec2(edge)), footprint.reach);
    if (per_reach > 0) {
      footprint.inside = std::min(footprint.inside, (volume < 0 ? -edge.z : edge.z) / per_reach);
    }
    const glm::dvec4 corner = triangle.corners[i];
    plane += edge * corner.z;
    z_bounds = {std::min(z_bounds.x, corner.w > 0 ? corner.z / corner.w : -unbounded),
                std::max(z_bounds.y, corner.z / std::abs(corner.w))};
  }
  footprint.z_span = z_bounds.y - z_bounds.x;
  if (volume == 0) {  // exactly edge-on: it has every z along its line
    footprint.z = fragment.ndc.z;
    footprint.slope_error = unbounded;
    return footprint;
  }
  footprint.z = plane.z / volume;
  footprint.slope_error = glm::dot(glm::abs(glm::dvec2(plane) / volume), footprint.reach);
  return footprint;
}

double sliver_error(const ProjectedTriangle& triangle, const Camera& camera,
                    const Fragment& fragment, const Footprint& footprint) {
  std::vector<glm::dvec3> points;
  for (const glm::dvec4& clip : clipped_polygon(triangle, camera)) {
    if (clip.w <= 0) continue;
    points.push_back(glm::dvec3(glm::dvec2(about_pixel(clip, camera, fragment)), clip.z) / clip.w);
  }
  // OpenGL does not say how the polygon is cut into triangles, so each way counts.
  double worst = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        worst = std::max(worst, setup_error({points[i], points[j], points[k]}, footprint.reach));
      }
    }
  }
  return worst;
}

}  // namespace rayster
