#include "support/random_cameras.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/matrix.hpp>

namespace rayster::test {

namespace {

ClipMatrix in_random_convention(Random& random, const glm::dmat4& opengl) {
  ClipMatrix lens{.clip_depth = all_depth_modes.at(random.integer(0, 2)),
                  .clip_y = static_cast<ClipY>(random.integer(0, 1)),
                  .axes = static_cast<Axes>(random.integer(0, 2))};
  glm::dmat4 rows = glm::transpose(opengl);
  if (lens.clip_y == ClipY::down) rows[1] = -rows[1];
  if (lens.clip_depth == DepthMode::zero_to_one) rows[2] = (rows[3] + rows[2]) / 2.0;
  if (lens.clip_depth == DepthMode::reversed) rows[2] = (rows[3] - rows[2]) / 2.0;
  const glm::dvec3 flip(1, lens.axes == Axes::opencv ? -1 : 1, lens.axes == Axes::opengl ? 1 : -1);
  lens.clip_from_view = glm::scale(glm::transpose(rows), flip);
  return lens;
}

}  // namespace

glm::dmat4 with_near_plane(const glm::dmat4& projection, const glm::dvec4& plane) {
  // The far plane goes through the corner of the volume that lies opposite the new near plane.
  const glm::dvec4 corner =
      glm::inverse(projection) * glm::dvec4(plane.x < 0 ? -1 : 1, plane.y < 0 ? -1 : 1, 1, 1);
  glm::dmat4 rows = glm::transpose(projection);
  rows[2] = plane * (2 / glm::dot(plane, corner)) - rows[3];
  return glm::transpose(rows);
}

Lens random_lens(Random& random, LensKind kind, double distance) {
  const double n = distance * random.log_uniform(0.02, 0.9);
  const double f = distance * random.log_uniform(1.2, 20);
  const double any_far = random.integer(0, 1) == 0 ? f : infinite_far;
  const double box_near = n - distance * random.integer(0, 1);
  // Left, right, bottom and top, at a depth of 1.
  const glm::dvec4 sides{-random.uniform(0.1, 1), random.uniform(0.1, 1), -random.uniform(0.1, 1),
                         random.uniform(0.1, 1)};
  const glm::dvec4 at_near = sides * n, box = sides * distance;
  const glm::dmat4 frustum = glm::frustumRH_NO(at_near.x, at_near.y, at_near.z, at_near.w, n, f);
  switch (kind) {
    case LensKind::perspective:
      return Perspective{random.uniform(0.1, 2), n, any_far, random.integer(0, 1) == 0};
    case LensKind::frustum:
      return Frustum{at_near.x, at_near.y, at_near.z, at_near.w, n, any_far};
    case LensKind::box:
      return Orthographic{box.x, box.y, box.z, box.w, box_near, f};
    case LensKind::centred_box:
      return OrthographicHeight{box.w - box.z, box_near, f};
    case LensKind::intrinsics:
    case LensKind::skewed_intrinsics:
      return Intrinsics{.fx = random.uniform(300, 900),
                        .fy = random.uniform(300, 900),
                        .cx = random.uniform(200, 440),
                        .cy = random.uniform(140, 340),
                        .width = 640,
                        .height = 480,
                        .z_near = n,
                        .z_far = any_far,
                        .skew = kind == LensKind::intrinsics ? 0 : random.uniform(-100, 100),
                        .pixel_center = 0.5 * random.integer(0, 1)};
    case LensKind::frustum_matrix:
      return in_random_convention(random, frustum);
    case LensKind::box_matrix:
      return in_random_convention(random, glm::orthoRH_NO(box.x, box.y, box.z, box.w, box_near, f));
    case LensKind::oblique_matrix:
      break;
  }
  const glm::dvec4 plane{random.uniform(-1, 1), random.uniform(-1, 1), -1, -n};
  return in_random_convention(random, with_near_plane(frustum, plane));
}

Pose random_pose(Random& random, const glm::dvec3& target, double distance) {
  const glm::dvec3 eye = target + distance * random.direction();
  Pose pose = look_at(eye, target, random.direction());
  if (random.integer(0, 1) == 0) pose.world_from_view[0] *= -1;
  return pose;
}

Camera random_camera(Random& random, int index) {
  const double distance = random.log_uniform(1e-2, 1e3);
  Viewport viewport{.size = {random.integer(1, 2000), random.integer(500, 1000)},
                    .offset = {random.integer(-300, 300), random.integer(-300, 300)},
                    .depth_range = {random.uniform(0, 0.3), random.uniform(0.7, 1)},
                    .origin = static_cast<ScreenOrigin>(random.integer(0, 1))};
  if (random.integer(0, 3) == 0) viewport.depth_range = 1.0 - viewport.depth_range;
  const Lens lens = random_lens(random, static_cast<LensKind>(index % lens_kinds), distance);
  const double aspect = random.log_uniform(0.5, 2);
  const glm::dvec3 target = random.point(10 * distance);
  return {random_pose(random, target, distance),
          make_projection(lens, aspect, all_depth_modes.at(random.integer(0, 2))), viewport};
}

glm::dvec3 random_screen_point(Random& random, const Camera& camera) {
  const Viewport& viewport = camera.viewport;
  for (;;) {
    const glm::dvec3 share{random.uniform(), random.uniform(), random.uniform(0.01, 0.99)};
    const glm::dvec3 screen(viewport.offset + glm::dvec2(share) * viewport.size,
                            glm::mix(viewport.depth_range.x, viewport.depth_range.y, share.z));
    if (unproject(camera, screen).clip.w > 0) return screen;  // an oblique volume has a horizon
  }
}

}  // namespace rayster::test
