#include <numbers>
#include <type_traits>

#include "internal.hpp"

namespace rayster {

using namespace camera_internal;

namespace {

ViewVolume volume_of(const Perspective& lens, double aspect) {
  require(lens.fov > 0 && lens.fov < std::numbers::pi,
          "the field of view must lie between 0 and 180 degrees");
  const glm::dvec2 shape = lens.horizontal ? glm::dvec2(1, 1 / aspect) : glm::dvec2(aspect, 1);
  const glm::dvec2 half = std::tan(lens.fov / 2) * shape;
  return {true, -half, half, 0, lens.z_near, lens.z_far};
}

ViewVolume volume_of(const Frustum& lens, double /*aspect*/) {
  const glm::dvec2 low(lens.left, lens.bottom);
  const glm::dvec2 high(lens.right, lens.top);
  return {true, low / lens.z_near, high / lens.z_near, 0, lens.z_near, lens.z_far};
}

ViewVolume volume_of(const Orthographic& lens, double /*aspect*/) {
  return {false, {lens.left, lens.bottom}, {lens.right, lens.top}, 0, lens.z_near, lens.z_far};
}

ViewVolume volume_of(const OrthographicHeight& lens, double aspect) {
  require(lens.height > 0, "height must be positive");
  const glm::dvec2 half = lens.height / 2 * glm::dvec2(aspect, 1);
  return {false, -half, half, 0, lens.z_near, lens.z_far};
}

ViewVolume volume_of(const Intrinsics& lens, double /*aspect*/) {
  require(lens.fx > 0 && lens.fy > 0, "fx and fy must be positive");
  require(lens.width > 0 && lens.height > 0, "width and height must be positive");
  // The principal point, in pixels from the image's top left corner.
  const glm::dvec2 principal = glm::dvec2(lens.cx, lens.cy) + (0.5 - lens.pixel_center);
  const glm::dvec2 low(-principal.x / lens.fx, (principal.y - lens.height) / lens.fy);
  const glm::dvec2 high((lens.width - principal.x) / lens.fx, principal.y / lens.fy);
  return {true, low, high, -lens.skew / lens.fx, lens.z_near, lens.z_far};
}

void require_valid(const ViewVolume& volume) {
  require(std::isfinite(volume.z_near), "near must be finite");
  require(!volume.perspective || volume.z_near > 0, "near must be positive");
  require(volume.z_far > volume.z_near, "far must be greater than near");
  require(volume.perspective || std::isfinite(volume.z_far),
          "an orthographic projection needs a finite far");
  require(is_finite(volume.low) && is_finite(volume.high) && std::isfinite(volume.shear),
          "the projection holds a number that is not finite");
  require(volume.low.x != volume.high.x, "left and right are equal");
  require(volume.low.y != volume.high.y, "bottom and top are equal");
}

// Every lens with parameters ends here.
Projection projection_of(const ViewVolume& volume, DepthMode depth_mode) {
  require_valid(volume);
  const glm::dvec2 half = (volume.high - volume.low) / 2.0;
  const glm::dvec2 center = (volume.high + volume.low) / 2.0;
  const glm::dvec4 depth = depth_from_ndc(volume, depth_mode);

  glm::dmat4 forward(0);
  forward[0][0] = 1 / half.x;
  forward[1][0] = volume.shear / half.x;
  forward[1][1] = 1 / half.y;
  if (volume.perspective) {
    forward[2] = {center / half, depth.w / depth.z, -1};
    forward[3][2] = 1 / depth.z;
  } else {
    forward[2][2] = -1 / depth.x;
    forward[3] = {-center / half, -depth.y / depth.x, 1};
  }

  const glm::dmat4 inverse({half.x, 0, 0, 0},                       //
                           {-volume.shear * half.y, half.y, 0, 0},  //
                           {0, 0, -depth.x, depth.z},               //
                           {center.x - volume.shear * center.y, center.y, -depth.y, depth.w});
  return {forward, inverse, depth_mode, volume};
}

// Takes clip coordinates with one depth convention to another.
glm::dmat4 depth_conversion(DepthMode from, DepthMode to) {
  const glm::dvec2 source = ndc_depth_range(from);
  const glm::dvec2 target = ndc_depth_range(to);
  glm::dmat4 matrix(1);
  matrix[2][2] = (target.y - target.x) / (source.y - source.x);
  matrix[3][2] = target.x - matrix[2][2] * source.x;
  return matrix;
}

glm::dmat4 y_flip(ClipY clip_y) {
  glm::dmat4 flip(1);
  if (clip_y == ClipY::down) flip[1][1] = -1;
  return flip;
}

Projection projection_of(const ClipMatrix& lens, DepthMode depth_mode) {
  require(is_finite(lens.clip_from_view), "clip_from_view holds a number that is not finite");
  const glm::dmat4 forward = depth_conversion(lens.clip_depth, depth_mode) * y_flip(lens.clip_y) *
                             lens.clip_from_view * axes_flip(lens.axes);
  const glm::dmat4 inverse = glm::inverse(forward);
  // A nearly singular matrix has a finite inverse that is all rounding error.
  const glm::dmat4 residue = forward * inverse - glm::dmat4(1);
  for (int column = 0; column < 4; ++column) {
    require(glm::length(residue[column]) < 1e-6, "clip_from_view is singular");
  }
  return {forward, inverse, depth_mode, std::nullopt};
}

// The GPU works in floats, whose squares must neither overflow nor vanish.
void require_float_range(const glm::dmat4& matrix) {
  for (int column = 0; column < 4; ++column) {
    const double length = glm::length(matrix[column]);
    require(length > 1e-18 && length < 1e18, "the projection is too extreme for 32-bit floats");
  }
}

}  // namespace

glm::dvec4 camera_internal::depth_from_ndc(const ViewVolume& volume, DepthMode depth_mode) {
  const glm::dvec2 ndc = ndc_depth_range(depth_mode);
  // Slope and intercept of the line through the values at the near and the far plane.
  const auto line = [&](double at_near, double at_far) {
    return glm::dvec2(at_far - at_near, at_near * ndc.y - at_far * ndc.x) / (ndc.y - ndc.x);
  };
  // NDC z is linear in 1 / depth, or in depth for a box. An infinite far plane needs no case.
  if (volume.perspective) return {0, 1, line(1 / volume.z_near, 1 / volume.z_far)};
  return {line(volume.z_near, volume.z_far), 0, 1};
}

glm::dvec2 ndc_depth_range(DepthMode depth_mode) {
  if (depth_mode == DepthMode::reversed) return {1, 0};
  return {depth_mode == DepthMode::opengl ? -1 : 0, 1};
}

Projection make_projection(const Lens& lens, double aspect, DepthMode depth_mode) {
  require(aspect > 0 && std::isfinite(aspect), "the aspect ratio must be positive");
  const auto make = [&]<typename Kind>(const Kind& kind) {
    if constexpr (std::is_same_v<Kind, ClipMatrix>) {
      return projection_of(kind, depth_mode);
    } else {
      return projection_of(volume_of(kind, aspect), depth_mode);
    }
  };
  const Projection projection = std::visit(make, lens);
  require_float_range(projection.clip_from_view);
  require_float_range(projection.view_from_clip);
  return projection;
}

glm::dmat4 clip_from_view(const Projection& projection, Axes axes, ClipY clip_y) {
  return y_flip(clip_y) * projection.clip_from_view * axes_flip(axes);
}

Projection crop(const Projection& projection, const Viewport& viewport, const glm::dvec2& offset,
                const glm::dvec2& size) {
  require(size.x > 0 && size.y > 0, "the tile is empty");
  // The tile's centre and half size in the whole picture's NDC.
  const ViewportTransform screen = viewport_transform(viewport, projection.depth_mode);
  const glm::dvec2 center =
      (offset + size / 2.0 - glm::dvec2(screen.center)) / glm::dvec2(screen.scale);
  const glm::dvec2 half = size / viewport.size;

  const auto scale_and_shift = [](const glm::dvec2& scale, const glm::dvec2& shift) {
    return glm::dmat4({scale.x, 0, 0, 0}, {0, scale.y, 0, 0}, {0, 0, 1, 0}, {shift, 0, 1});
  };
  Projection tile = projection;
  tile.clip_from_view = scale_and_shift(1.0 / half, -center / half) * projection.clip_from_view;
  tile.view_from_clip = projection.view_from_clip * scale_and_shift(half, center);
  if (const std::optional<ViewVolume>& whole = projection.volume) {
    const glm::dvec2 extent = (whole->high - whole->low) / 2.0;
    tile.volume->low = whole->low + extent * (1.0 + center - half);
    tile.volume->high = whole->high - extent * (1.0 - center - half);
  }
  return tile;
}

Projection jitter(const Projection& projection, const Viewport& viewport,
                  const glm::dvec2& pixels) {
  return crop(projection, viewport, viewport.offset + pixels, viewport.size);
}

}  // namespace rayster
