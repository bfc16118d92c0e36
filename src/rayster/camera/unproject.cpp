// The same steps as camera.glsl, in double.
#include "internal.hpp"

namespace rayster {

using namespace camera_internal;

namespace {

glm::dvec3 ndc_from_screen(const Camera& camera, const glm::dvec3& screen) {
  const auto [center, scale] = viewport_transform(camera.viewport, camera.projection.depth_mode);
  return (screen - center) / scale;
}

// A view-space point has w = 1, and only one multiple of (ndc, 1) unprojects to that.
glm::dvec4 clip_from_ndc(const Projection& projection, const glm::dvec3& ndc) {
  const glm::dvec4 last_row = glm::transpose(projection.view_from_clip)[3];
  return glm::dvec4(ndc, 1) / glm::dot(last_row, glm::dvec4(ndc, 1));
}

glm::dvec3 view_by_inverse(const Projection& projection, const glm::dvec3& ndc) {
  const glm::dvec4 point = projection.view_from_clip * glm::dvec4(ndc, 1);
  return glm::dvec3(point) / point.w;
}

glm::dvec3 view_by_coefficients(const glm::dmat4& p, const glm::dvec3& ndc) {
  const glm::dvec2 xy(ndc.x / p[0][0], ndc.y / p[1][1]);
  if (p[2][3] == 0) return {xy, (ndc.z - p[3][2]) / p[2][2]};
  const double depth = p[3][2] / (ndc.z + p[2][2]);
  return {xy * depth, -depth};
}

glm::dvec3 view_by_madd(const ViewVolume& volume, DepthMode depth_mode, const glm::dvec3& ndc) {
  const glm::dvec4 k = depth_from_ndc(volume, depth_mode);
  const double depth = (k.x * ndc.z + k.y) / (k.z * ndc.z + k.w);
  const glm::dvec2 uv = glm::dvec2(ndc) * 0.5 + 0.5;
  return {(uv * (volume.high - volume.low) + volume.low) * (volume.perspective ? depth : 1),
          -depth};
}

std::optional<std::string> why_not_coefficients(const glm::dmat4& p) {
  if (p[0][2] != 0 || p[1][2] != 0) return "its near plane is oblique";
  if (p[1][0] != 0 || p[0][1] != 0) return "it is skewed";
  if (p[2][0] != 0 || p[2][1] != 0 || p[3][0] != 0 || p[3][1] != 0) return "it is off-centre";
  const glm::dvec4 w_row = glm::transpose(p)[3];
  if (w_row != glm::dvec4(0, 0, -1, 0) && w_row != glm::dvec4(0, 0, 0, 1)) {
    return "its clip w is neither the depth nor 1";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> why_not(Unprojection method, const Projection& projection) {
  if (method == Unprojection::coefficients) {
    if (const auto reason = why_not_coefficients(projection.clip_from_view)) {
      return "the coefficients method needs a centred frustum or box, and this projection is "
             "none: " +
             *reason;
    }
  }
  if (method == Unprojection::madd) {
    if (!projection.volume) {
      return "the madd method needs the parameters of a frustum or box, and a matrix has none";
    }
    if (projection.volume->shear != 0) return "the madd method cannot undo this projection's skew";
  }
  return std::nullopt;
}

Coordinates project(const Camera& camera, const glm::dvec3& world) {
  const auto [center, scale] = viewport_transform(camera.viewport, camera.projection.depth_mode);
  Coordinates point;
  point.world = world;
  point.view = glm::transpose(camera.pose.world_from_view) * (world - camera.pose.eye);
  point.clip = camera.projection.clip_from_view * glm::dvec4(point.view, 1);
  point.ndc = glm::dvec3(point.clip) / point.clip.w;
  point.screen = center + scale * point.ndc;
  return point;
}

Coordinates unproject(const Camera& camera, const glm::dvec3& screen, Unprojection method) {
  const Projection& projection = camera.projection;
  if (const auto reason = why_not(method, projection)) throw CameraError(*reason);
  Coordinates point;
  point.screen = screen;
  point.ndc = ndc_from_screen(camera, screen);
  point.clip = clip_from_ndc(projection, point.ndc);
  switch (method) {
    case Unprojection::chain:
      point.view = projection.view_from_clip * point.clip;
      break;
    case Unprojection::inverse:
      point.view = view_by_inverse(projection, point.ndc);
      break;
    case Unprojection::coefficients:
      point.view = view_by_coefficients(projection.clip_from_view, point.ndc);
      break;
    case Unprojection::madd:
      point.view = view_by_madd(*projection.volume, projection.depth_mode, point.ndc);
      break;
  }
  point.world = camera.pose.eye + camera.pose.world_from_view * point.view;
  return point;
}

double linear_depth(const Camera& camera, const glm::dvec3& screen) {
  return -view_by_inverse(camera.projection, ndc_from_screen(camera, screen)).z;
}

CameraRay camera_ray(const Camera& camera, const glm::dvec2& screen) {
  const glm::dmat4& view_from_clip = camera.projection.view_from_clip;
  const glm::dvec2 ndc = ndc_from_screen(camera, {screen, 0});
  const glm::dvec2 range = ndc_depth_range(camera.projection.depth_mode);
  const glm::dvec4 at_near = view_from_clip * glm::dvec4(ndc, range.x, 1);
  const glm::dvec4 at_far = view_from_clip * glm::dvec4(ndc, range.y, 1);
  const glm::dvec4 step = view_from_clip[2] * (range.y - range.x);

  // The line's Pluecker coordinates, which hold even where a point of it is at infinity.
  const glm::dvec3 along = glm::dvec3(step) * at_near.w - glm::dvec3(at_near) * step.w;
  const glm::dvec3 moment = glm::cross(glm::dvec3(at_near), glm::dvec3(step));
  const glm::dvec3 direction = glm::normalize(along);
  const glm::dvec3 origin = glm::cross(along, moment) / glm::dot(along, along);

  const auto t_of = [&](const glm::dvec4& point, double beyond_infinity) {
    return point.w > 0 ? glm::dot(glm::dvec3(point), direction) / point.w : beyond_infinity;
  };
  const double endless = at_near.w > 0 || at_far.w > 0 ? infinite_far : -infinite_far;
  return {camera.pose.eye + camera.pose.world_from_view * origin,
          camera.pose.world_from_view * direction, t_of(at_near, -endless), t_of(at_far, endless)};
}

}  // namespace rayster
