// The camera library against GLM and closed forms. It needs no OpenGL.
#include <numbers>

#include <doctest/doctest.h>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_projection.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "support/random_cameras.hpp"

namespace rayster::test {

namespace {

// Doubles keep 16 digits, and nothing here should cancel more than 4 of them.
template <typename Vector>
bool is_close(const Vector& a, const Vector& b) {
  return glm::distance(a, b) <= 1e-12 * (1 + glm::length(b));
}

bool is_close(const glm::dmat4& a, const glm::dmat4& b) {
  return is_close(a[0], b[0]) && is_close(a[1], b[1]) && is_close(a[2], b[2]) &&
         is_close(a[3], b[3]);
}

glm::dmat4 matrix_of(const Lens& lens, DepthMode mode, Axes axes = Axes::opengl) {
  return clip_from_view(make_projection(lens, 1.5, mode), axes);
}

glm::dmat4 scaling(double x, double y, double z) {
  return glm::scale(glm::dmat4(1), {x, y, z});
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("projection matrices are GLM's, in each convention") {
  constexpr DepthMode no = DepthMode::opengl, zo = DepthMode::zero_to_one;
  constexpr DepthMode reversed = DepthMode::reversed;
  constexpr Axes lh = Axes::direct3d;

  const Perspective perspective{0.9, 0.25, 70};
  CHECK(is_close(matrix_of(perspective, no), glm::perspectiveRH_NO(0.9, 1.5, 0.25, 70.0)));
  CHECK(is_close(matrix_of(perspective, zo), glm::perspectiveRH_ZO(0.9, 1.5, 0.25, 70.0)));
  CHECK(is_close(matrix_of(perspective, no, lh), glm::perspectiveLH_NO(0.9, 1.5, 0.25, 70.0)));
  CHECK(is_close(matrix_of(perspective, zo, lh), glm::perspectiveLH_ZO(0.9, 1.5, 0.25, 70.0)));
  CHECK(is_close(matrix_of(perspective, reversed), glm::perspectiveRH_ZO(0.9, 1.5, 70.0, 0.25)));
  CHECK(is_close(matrix_of(Perspective{0.9, 0.25}, no), glm::infinitePerspective(0.9, 1.5, 0.25)));
  CHECK(is_close(clip_from_view(make_projection(perspective, 1.5, zo), Axes::opengl, ClipY::down),
                 scaling(1, -1, 1) * glm::perspectiveRH_ZO(0.9, 1.5, 0.25, 70.0)));

  const Frustum frustum{-1, 3, -2, 0.5, 2, 9};
  CHECK(is_close(matrix_of(frustum, no), glm::frustumRH_NO(-1.0, 3.0, -2.0, 0.5, 2.0, 9.0)));
  CHECK(is_close(matrix_of(frustum, zo), glm::frustumRH_ZO(-1.0, 3.0, -2.0, 0.5, 2.0, 9.0)));
  // GLM 0.9.9's frustumLH shifts an off-axis frustum the wrong way, so a corner stands in for it.
  CHECK(is_close(matrix_of(frustum, zo, lh) * glm::dvec4(3, -2, 2, 1), glm::dvec4(2, -2, 0, 2)));

  const Orthographic box{-1, 3, -2, 0.5, -4, 9};
  CHECK(is_close(matrix_of(box, no), glm::orthoRH_NO(-1.0, 3.0, -2.0, 0.5, -4.0, 9.0)));
  CHECK(is_close(matrix_of(box, zo), glm::orthoRH_ZO(-1.0, 3.0, -2.0, 0.5, -4.0, 9.0)));
  CHECK(is_close(matrix_of(box, no, lh), glm::orthoLH_NO(-1.0, 3.0, -2.0, 0.5, -4.0, 9.0)));
  CHECK(is_close(matrix_of(box, zo, lh), glm::orthoLH_ZO(-1.0, 3.0, -2.0, 0.5, -4.0, 9.0)));
  CHECK(is_close(matrix_of(box, reversed), glm::orthoRH_ZO(-1.0, 3.0, -2.0, 0.5, 9.0, -4.0)));
  CHECK(is_close(matrix_of(OrthographicHeight{4, 0, 9}, no),
                 glm::orthoRH_NO(-3.0, 3.0, -2.0, 2.0, 0.0, 9.0)));

  // And the other way: a matrix from elsewhere comes out in the convention that is asked for.
  const ClipMatrix foreign{scaling(1, -1, 1) * glm::perspectiveLH_ZO(0.9, 1.5, 70.0, 0.25),
                           reversed, ClipY::down, lh};
  CHECK(is_close(matrix_of(foreign, no), glm::perspectiveRH_NO(0.9, 1.5, 0.25, 70.0)));
}

TEST_CASE("view matrices are GLM's, and every way to state a pose gives it back") {
  const glm::dvec3 eye(3, 2, -5), target(-1, 0.5, 2), up(0.1, 1, 0);
  const glm::dmat4 right_handed = glm::lookAtRH(eye, target, up);
  CHECK(is_close(view_from_world(look_at(eye, target, up)), right_handed));
  CHECK(is_close(view_from_world(look_at(eye, target, up, Axes::direct3d), Axes::direct3d),
                 glm::lookAtLH(eye, target, up)));
  CHECK(is_close(view_from_world(look_at(eye, target, up, Axes::opencv), Axes::opencv),
                 scaling(1, -1, -1) * right_handed));
  for (const Axes axes : {Axes::opengl, Axes::opencv, Axes::direct3d}) {
    for (const glm::dmat4& matrix : {right_handed, glm::lookAtLH(eye, target, up)}) {
      const glm::dmat4 inverse = glm::inverse(matrix);
      CHECK(is_close(world_from_view(pose_from_view_from_world(matrix, axes), axes), inverse));
      CHECK(is_close(view_from_world(pose_from_world_from_view(inverse, axes), axes), matrix));
    }
  }
}

TEST_CASE("Direct3D's values hold") {
  // Its rows on paper are the columns here: turned 45 degrees about y, at (10, 0, 5), scaled by 2.
  const double s = std::numbers::sqrt2;
  const glm::dmat4 scaled({s, 0, -s, 0}, {0, 2, 0, 0}, {s, 0, s, 0}, {10, 0, 5, 1});
  const Pose pose = look_at({10, 0, 5}, {11, 0, 6}, {0, 1, 0}, Axes::direct3d);
  CHECK(is_close(world_from_view(pose, Axes::direct3d) * scaling(2, 2, 2), scaled));

  const Camera camera{.projection =
                          make_projection(Perspective{1, 1, 100}, 1, DepthMode::zero_to_one)};
  CHECK(std::abs(project(camera, {0, 0, -5}).ndc.z - 0.8081) < 5e-5);
  CHECK(linear_depth(camera, {0.2, 0.7, 100.0 / 99 - 100.0 / (99 * 5)}) == doctest::Approx(5));
}

TEST_CASE("tan(fov_x / 2) is aspect times tan(fov_y / 2)") {
  const Perspective horizontal{2 * std::atan(1.5 * std::tan(0.45)), 0.25, 70, true};
  CHECK(is_close(matrix_of(horizontal, DepthMode::opengl),
                 glm::perspectiveRH_NO(0.9, 1.5, 0.25, 70.0)));
}

TEST_CASE("at 640 x 480, cx = 319.5 and cy = 239.5 give the centred frustum") {
  const glm::dmat4 centred = glm::frustumRH_NO(-0.64, 0.64, -0.48, 0.48, 1.0, 50.0);
  for (const double half : {0.0, 0.5}) {
    const Intrinsics lens{500, 500, 319.5 + half, 239.5 + half, 640, 480, 1, 50, 0, half};
    CHECK(is_close(matrix_of(lens, DepthMode::opengl), centred));
    CHECK(!why_not(Unprojection::coefficients, make_projection(lens, 1)));
  }
}

TEST_CASE("intrinsics put a point where K does") {
  const glm::dvec3 point(0.3, -0.8, 2);  // in OpenCV's axes
  const glm::dvec2 uv(510 * 0.15 + 30 * -0.4 + 300, 470 * -0.4 + 260);
  for (const double half : {0.0, 0.5}) {
    const Camera camera{
        pose_from_view_from_world(glm::dmat4(1), Axes::opencv),
        make_projection(Intrinsics{510, 470, 300, 260, 640, 480, 1, 9, 30, half}, 1),
        {.size = {640, 480}, .origin = ScreenOrigin::top_left}};
    CHECK(is_close(glm::dvec2(project(camera, point).screen), uv + (0.5 - half)));
  }
}

TEST_CASE("viewports are GLM's, with a depth range and either origin") {
  const glm::dvec3 eye(3, 2, -5), up(0, 1, 0), point(0.4, -0.3, 0.2);
  const glm::dmat4 view = glm::lookAtRH(eye, {0, 0, 0}, up);
  const glm::dvec4 rectangle(30, 50, 300, 200);
  for (const DepthMode mode : all_depth_modes) {
    Camera camera{look_at(eye, {0, 0, 0}, up),
                  make_projection(Perspective{1, 1, 20}, 1.5, mode),
                  {.size = {300, 200}, .offset = {30, 50}}};
    const glm::dmat4& p = camera.projection.clip_from_view;
    const bool no = mode == DepthMode::opengl;
    glm::dvec3 screen =
        no ? glm::projectNO(point, view, p, rectangle) : glm::projectZO(point, view, p, rectangle);
    const glm::dvec3 other(100, 70, 0.4);
    CHECK(is_close(project(camera, point).screen, screen));
    CHECK(
        is_close(unproject(camera, other).world, no ? glm::unProjectNO(other, view, p, rectangle)
                                                    : glm::unProjectZO(other, view, p, rectangle)));

    camera.viewport.origin = ScreenOrigin::top_left;
    camera.viewport.depth_range = {0.25, 0.75};
    screen = {screen.x, 50 + (250 - screen.y), 0.25 + screen.z / 2};
    CHECK(is_close(project(camera, point).screen, screen));
    CHECK(is_close(unproject(camera, screen).world, point));
  }
}

TEST_CASE("on random cameras, projecting undoes each method, and the methods agree") {
  Random random(11);
  std::array<int, 4> applied{};
  for (int i = 0; i < 100 * lens_kinds; ++i) {
    CAPTURE(i);
    const Camera camera = random_camera(random, i);
    const glm::dvec3 screen = random_screen_point(random, camera);
    const Coordinates first = unproject(camera, screen);
    const double size = glm::length(first.view);
    CHECK(std::abs(linear_depth(camera, screen) + first.view.z) < 1e-10 * size);
    for (const Unprojection method : all_methods) {
      if (why_not(method, camera.projection)) {
        CHECK_THROWS_AS(unproject(camera, screen, method), CameraError);
        continue;
      }
      ++applied.at(static_cast<int>(method));
      const Coordinates back = unproject(camera, screen, method);
      const Coordinates forth = project(camera, back.world);
      CHECK(glm::distance(forth.screen, screen) < 1e-8);
      CHECK(glm::distance(forth.clip, back.clip) < 1e-10 * glm::length(back.clip));
      CHECK(glm::distance(back.world, first.world) < 1e-10 * size);
    }
  }
  // `coefficients` takes the two centred kinds, and `madd` the three off-axis ones as well.
  CHECK(applied == std::array{900, 900, 200, 500});
}

TEST_CASE("a ray holds its pixel's points, from the near plane to the far one") {
  Random random(12);
  for (int i = 0; i < 50 * lens_kinds; ++i) {
    CAPTURE(i);
    const Camera camera = random_camera(random, i);
    const glm::dvec3 screen = random_screen_point(random, camera);
    const CameraRay ray = camera_ray(camera, screen);
    const glm::dvec3 point = unproject(camera, screen).world;
    const double t = glm::dot(point - ray.origin, ray.direction);
    const double size = glm::distance(point, camera.pose.eye);
    CHECK(glm::distance(ray.origin + t * ray.direction, point) < 1e-10 * size);
    CHECK((ray.t_min < t && t < ray.t_max));

    const glm::dvec2 ends = ndc_depth_range(camera.projection.depth_mode);
    const auto z_at = [&](double at) {
      return project(camera, ray.origin + at * ray.direction).ndc.z;
    };
    CHECK(std::abs(z_at(ray.t_min) - ends.x) < 1e-9);
    // An endless ray never reaches the far plane.
    const double last = z_at(std::min(ray.t_max, 1e15 * size));
    CHECK((std::isinf(ray.t_max) ? (last - ends.x) / (ends.y - ends.x) < 1 + 1e-9
                                 : std::abs(last - ends.y) < 1e-9));
  }
}

TEST_CASE("a cropped projection shows its tile, and a jittered one is shifted") {
  Random random(13);
  for (int i = 0; i < 20 * lens_kinds; ++i) {
    CAPTURE(i);
    const Camera whole = random_camera(random, i);
    const glm::dvec3 screen = random_screen_point(random, whole);
    const glm::dvec3 point = unproject(whole, screen).world;
    const glm::dvec2 corner = glm::floor(glm::dvec2(screen) + glm::dvec2(random.point(40)));
    const glm::dvec2 shift = random.point(0.5);

    Camera tile = whole, shaken = whole;
    tile.projection = crop(whole.projection, whole.viewport, corner, {64, 48});
    tile.viewport.offset = {0, 0};
    tile.viewport.size = {64, 48};
    shaken.projection = jitter(whole.projection, whole.viewport, shift);
    for (const auto& [camera, moved] : {std::pair(tile, corner), std::pair(shaken, shift)}) {
      const glm::dvec3 expected = screen - glm::dvec3(moved, 0);
      CHECK(glm::distance(project(camera, point).screen, expected) < 1e-8);
      CHECK(why_not(Unprojection::coefficients, camera.projection));
      for (const Unprojection method : all_methods) {
        if (why_not(method, camera.projection)) continue;
        CHECK(glm::distance(unproject(camera, expected, method).world, point) <
              1e-10 * glm::distance(point, whole.pose.eye));
      }
    }
  }
}

TEST_CASE("a method that does not apply is refused with the reason") {
  const auto says = [](Unprojection method, const Lens& lens, const char* words) {
    return why_not(method, make_projection(lens, 1)).value_or("").find(words) != std::string::npos;
  };
  const glm::dmat4 centred = glm::perspectiveRH_NO(1.0, 1.0, 1.0, 9.0);
  const Intrinsics skewed{500, 500, 319.5, 239.5, 640, 480, 1, 9, 3};
  CHECK(says(Unprojection::coefficients, Frustum{-1, 2, -1, 1, 1}, "off-centre"));
  CHECK(says(Unprojection::coefficients, Orthographic{-1, 1, 0, 1, 0, 1}, "off-centre"));
  CHECK(says(Unprojection::coefficients, skewed, "skewed"));
  CHECK(says(Unprojection::coefficients, ClipMatrix{with_near_plane(centred, {0, 1, -1, -2})},
             "oblique"));
  CHECK(says(Unprojection::coefficients, ClipMatrix{centred * 2.0}, "clip w"));
  CHECK(says(Unprojection::madd, skewed, "skew"));
  CHECK(says(Unprojection::madd, ClipMatrix{centred}, "a matrix has none"));
  CHECK(!why_not(Unprojection::coefficients, make_projection(ClipMatrix{centred}, 1)));
}

TEST_CASE("cameras that cannot work are refused") {
  const double nan = std::nan("");
  for (const Lens& lens : std::initializer_list<Lens>{
           Perspective{0, 1}, Perspective{4, 1}, Perspective{1, 0}, Perspective{1, 2, 1},
           Perspective{nan, 1}, Perspective{1, 1, nan}, Perspective{1, 1e-30},
           Frustum{1, 1, -1, 1, 1}, Frustum{-1, 1, nan, 1, 1},
           Orthographic{-1, 1, -1, 1, 0, infinite_far}, OrthographicHeight{0, 0, 1},
           Intrinsics{0, 1, 0, 0, 9, 9, 1}, Intrinsics{1, 1, 0, 0, 0, 9, 1},
           ClipMatrix{scaling(1, 1, 0)}, ClipMatrix{scaling(1, nan, 1)}}) {
    CAPTURE(lens.index());
    CHECK_THROWS_AS(make_projection(lens, 1), CameraError);
  }
  CHECK_THROWS_AS(look_at({1, 2, 3}, {1, 2, 3}, {0, 1, 0}), CameraError);
  CHECK_THROWS_AS(look_at({0, 2, 0}, {0, 0, 0}, {0, 1, 0}), CameraError);
  CHECK_THROWS_AS(pose_from_world_from_view(scaling(1, 2, 1)), CameraError);
  CHECK_THROWS_AS(pose_from_view_from_world(scaling(1, 0, 1)), CameraError);
  CHECK_THROWS_AS(
      pose_from_world_from_view(glm::transpose(glm::translate(glm::dmat4(1), {1, 2, 3}))),
      CameraError);
  CHECK_THROWS_AS(project({.viewport = {.size = {0, 1}}}, {0, 0, 0}), CameraError);
}

TEST_SUITE_END();

}  // namespace rayster::test
