// The installed header and GLSL of version 0.1.0 (commit ccffff3), as programs use them: every
// name, type, default, and the order of members and enumerators. Add to it; never change it.

#include <cstddef>
#include <type_traits>

#include <doctest/doctest.h>
#include <rayster/camera.hpp>

#include "support/camera_probe.hpp"
#include "support/scenes.hpp"

namespace rayster::test {
namespace {

using glm::dmat3, glm::dmat4, glm::dvec2, glm::dvec3, glm::dvec4;

template <auto... values>
constexpr bool count_from_zero() {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(std::is_base_of_v<std::invalid_argument, CameraError>);
static_assert(count_from_zero<Axes::opengl, Axes::opencv, Axes::direct3d>());
static_assert(count_from_zero<DepthMode::reversed, DepthMode::zero_to_one, DepthMode::opengl>());
static_assert(count_from_zero<ClipY::up, ClipY::down>());
static_assert(count_from_zero<ScreenOrigin::bottom_left, ScreenOrigin::top_left>());
static_assert(count_from_zero<Unprojection::chain, Unprojection::inverse,
                              Unprojection::coefficients, Unprojection::madd>());
// A new alternative would break every std::visit that users wrote.
static_assert(std::is_same_v<Lens, std::variant<Perspective, Frustum, Orthographic,
                                                OrthographicHeight, Intrinsics, ClipMatrix>>);
static_assert(sizeof(CameraUniforms) == 352 && offsetof(CameraUniforms, view_from_clip) == 64 &&
              offsetof(CameraUniforms, view_from_world) == 128 &&
              offsetof(CameraUniforms, world_from_view) == 192 &&
              offsetof(CameraUniforms, screen_center) == 256 &&
              offsetof(CameraUniforms, screen_scale) == 272 &&
              offsetof(CameraUniforms, ndc_depth) == 288 &&
              offsetof(CameraUniforms, madd_scale_bias) == 304 &&
              offsetof(CameraUniforms, madd_k) == 320 &&
              offsetof(CameraUniforms, madd_depth) == 336);

// It looks along -z from (0, 0, 5) and sees 90 degrees, so a unit at depth 4 is 25 pixels.
Camera released_camera() {
  return {.pose = look_at({0, 0, 5}, {0, 0, 0}, {0, 1, 0}),
          .projection = make_projection(Perspective{glm::radians(90.0), 1}, 1),
          .viewport = {.size = {200, 200}}};
}

}  // namespace

TEST_CASE("released lenses take their members in order and by name") {
  const std::vector<std::pair<Lens, Lens>> same{
      {Perspective{1, 2, 3, true},
       Perspective{.fov = 1, .z_near = 2, .z_far = 3, .horizontal = true}},
      {Perspective{1, 2, infinite_far, false}, Perspective{.fov = 1, .z_near = 2}},
      {Frustum{1, 2, 3, 5, 6, 7},
       Frustum{.left = 1, .right = 2, .bottom = 3, .top = 5, .z_near = 6, .z_far = 7}},
      {Orthographic{1, 2, 3, 5, 6, 7},
       Orthographic{.left = 1, .right = 2, .bottom = 3, .top = 5, .z_near = 6, .z_far = 7}},
      {OrthographicHeight{1, 2, 3}, OrthographicHeight{.height = 1, .z_near = 2, .z_far = 3}},
      {Intrinsics{1, 2, 3, 4, 5, 6, 7, 8, 9, 0.5}, Intrinsics{.fx = 1,
                                                              .fy = 2,
                                                              .cx = 3,
                                                              .cy = 4,
                                                              .width = 5,
                                                              .height = 6,
                                                              .z_near = 7,
                                                              .z_far = 8,
                                                              .skew = 9,
                                                              .pixel_center = 0.5}},
      {ClipMatrix{dmat4(2)}, ClipMatrix{.clip_from_view = dmat4(2),
                                        .clip_depth = DepthMode::opengl,
                                        .clip_y = ClipY::up,
                                        .axes = Axes::opengl}}};
  for (const auto& [first, second] : same) {
    CHECK(make_projection(first, 2).clip_from_view ==
          make_projection(second, 2, DepthMode::reversed).clip_from_view);
  }
}

TEST_CASE("released functions keep their arguments, defaults and results") {
  const Camera camera = released_camera();
  const auto& [pose, projection, viewport] = camera;
  const Pose home{.eye = dvec3(0, 0, 5), .world_from_view = dmat3(1)};
  CHECK(world_from_view(pose) == world_from_view(home, Axes::opengl));
  CHECK(pose_from_world_from_view(world_from_view(pose)).eye == home.eye);
  CHECK(pose_from_view_from_world(view_from_world(pose, Axes::opencv), Axes::opencv).eye ==
        home.eye);
  CHECK(clip_from_view(projection, Axes::opengl) == projection.clip_from_view);
  CHECK(clip_from_view(projection, Axes::opengl, ClipY::down)[1][1] == doctest::Approx(-1));
  CHECK(ndc_depth_range(projection.depth_mode) == dvec2(1, 0));
  CHECK(projection.view_from_clip[0][0] == doctest::Approx(1));
  const ViewVolume volume = projection.volume.value();
  CHECK((volume.perspective && volume.low == -volume.high && volume.shear == 0 &&
         volume.z_near == 1 && volume.z_far == infinite_far));
  CHECK((viewport.offset == dvec2(0) && viewport.depth_range == dvec2(0, 1) &&
         viewport.origin == ScreenOrigin::bottom_left));
  CHECK(crop(projection, viewport, {0, 0}, {100, 100}).clip_from_view[0][0] == doctest::Approx(2));
  CHECK(project({pose, jitter(projection, viewport, {1, 0}), viewport}, {0, 0, 0}).screen.x ==
        doctest::Approx(99));
  CHECK(!why_not(Unprojection::madd, projection));

  const auto [screen, ndc, clip, view, world] = project(camera, {1, 0, 1});
  CHECK(glm::distance(screen, dvec3(125, 100, 0.25)) < 1e-12);
  CHECK(glm::distance(dvec4(ndc, 1) * 4.0, clip) < 1e-12);
  const Coordinates back = unproject(camera, screen);
  CHECK(glm::distance(back.world, world) + glm::distance(back.view, view) < 1e-12);
  CHECK(linear_depth(camera, back.screen) == doctest::Approx(back.clip.w));
  const CameraRay ray = camera_ray(camera, {100, 100});
  CHECK((ray.origin == home.eye && ray.direction.z == -1 && ray.t_min == 1 &&
         ray.t_max == infinite_far));
}

TEST_CASE("released GLSL keeps its names") {
  use_gl();
  const CameraProbe probe(R"(
      vec3 ndc = ndc_from_screen(camera, given.xyz);
      CameraRay ray = camera_ray(camera, given.xy, UNPROJECT_CHAIN);
      vec3 sum = view_from_clip(camera, clip_from_ndc(camera, ndc)) + view_by_chain(camera, ndc) +
          view_by_inverse(camera, ndc) + view_by_coefficients(camera, ndc) + view_by_madd(camera, ndc) +
          view_from_linear_depth(camera, 0.5 * ndc.xy + 0.5, 4.0) +
          view_from_ndc(camera, ndc, UNPROJECT_INVERSE) +
          view_from_world(camera, world_from_screen(camera, given.xyz, UNPROJECT_COEFFICIENTS)) +
          world_from_view(camera, view_from_ndc(camera, ndc, UNPROJECT_MADD)) +
          ray.origin + 4.0 * ray.t_min * ray.direction;
      return vec4(sum / 10.0, clip_from_world(camera, sum / 10.0).w * ray.t_max / CAMERA_ENDLESS);)");
  const glm::vec4 result = probe.run(to_uniforms(released_camera()), {{125, 100, 0.25, 0}}).at(0);
  CHECK(glm::distance(result, glm::vec4(1, 0, -4, 4)) < 1e-5);
}

}  // namespace rayster::test
