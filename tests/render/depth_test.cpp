// Depth against answers that owe nothing to the camera module. A fault there would move both views
// alike, and the match would not see it.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/embree.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// The camera stands at the origin and looks along -z.
UploadedScene facing_wall(double distance, double side) {
  return UploadedScene(scene_from_json(fmt::format(
      R"({{"objects": [{{"shape": "plane", "scale": {}, "rotate": [90, 0, 0], "translate": [0, 0, {}]}}]}})",
      side, -distance)));
}

// The greatest relative error of any pixel: 1 if the wall is not seen.
double wall_error(UploadedScene& uploaded, const Lens& lens, double truth, View view,
                  DepthMode mode = DepthMode::reversed) {
  const RenderSettings settings{.view = view, .size = {33, 24}, .depth_mode = mode};
  const RenderedFrame data = render_aovs(uploaded.gpu_scene(), {.lens = lens}, settings);
  double worst = 0;
  for (const float value : data.depth.pixels) {
    worst = std::isnan(value) ? INFINITY : std::max(worst, std::abs(value / truth - 1));
  }
  return worst;
}

constexpr double few_roundings = 8 * 0x1p-24;

}  // namespace

TEST_CASE("a facing wall 2 m away reads 2 at every pixel, whatever near is") {
  UploadedScene uploaded = facing_wall(2, 20);
  for (const double z_near : {1e-6, 1e-3, 0.1, 1.0, 1.99}) {
    CAPTURE(z_near);
    const Perspective lens{1.5, z_near, 100};
    CHECK(wall_error(uploaded, lens, 2, View::raster) <= few_roundings);
    for (const DepthMode mode : {DepthMode::reversed, DepthMode::zero_to_one, DepthMode::opengl}) {
      CHECK(wall_error(uploaded, lens, 2, View::raytrace, mode) <= few_roundings);
    }
  }
}

TEST_CASE("an orthographic plane at 1 reads 1, and with near -10 things behind the eye appear") {
  UploadedScene ahead = facing_wall(1, 20);
  UploadedScene behind = facing_wall(-3, 20);
  for (const View view : {View::raster, View::raytrace}) {
    // An orthographic depth buffer rounds in proportion to far - near.
    CHECK(wall_error(ahead, OrthographicHeight{2, 0, 4}, 1, view) <= 4 * few_roundings);
    CHECK(wall_error(behind, OrthographicHeight{2, -10, 2}, -3, view) <= 4 * few_roundings);
    CHECK(wall_error(behind, OrthographicHeight{2, 0, 2}, -3, view) == 1);
  }
}

TEST_CASE("rays reach a far plane at 1e8, or at infinity, and stop at the near and far planes") {
  UploadedScene uploaded = facing_wall(5e7, 1e9);
  for (const DepthMode mode : {DepthMode::reversed, DepthMode::zero_to_one, DepthMode::opengl}) {
    CAPTURE(static_cast<int>(mode));
    const auto error = [&](double z_near, double z_far) {
      return wall_error(uploaded, Perspective{1, z_near, z_far}, 5e7, View::raytrace, mode);
    };
    CHECK(error(1, 1e8) <= few_roundings);
    CHECK(error(1, infinite_far) <= few_roundings);
    CHECK(error(1e7, 4.999e7) == 1);
    CHECK(error(5.001e7, 1e8) == 1);
  }
}

TEST_CASE("a floor's depth is the camera's height over each ray's slope") {
  UploadedScene uploaded(scene_from_json(
      R"({"objects": [{"shape": "plane", "scale": 100, "translate": [0, -1.5, 0]}]})"));
  const Frustum lens{-0.3, 0.7, -0.9, -0.2, 0.5};
  const Image<float> depth =
      render_aovs(uploaded.gpu_scene(), {.lens = lens}, {.size = {20, 35}}).depth;
  for (int y = 0; y < 35; ++y) {
    const double slope = (0.2 + 0.7 * (y + 0.5) / 35) / 0.5;
    for (int x = 0; x < 20; ++x) CHECK(std::abs(depth.at(x, y) * slope / 1.5 - 1) < 1e-6);
  }
}

TEST_CASE("depth is Embree's to 1e-5, away from grazing angles") {
  const glm::dvec3 eye(1.5, 2, 3.5);
  const glm::dvec3 forward = glm::normalize(-eye);
  const glm::dvec3 right = glm::normalize(glm::cross(forward, {0, 1, 0}));
  const glm::dvec3 up = glm::cross(right, forward);
  for (const Path& file : {Path(bunny_file), project_file("scenes/showcase.json")}) {
    UploadedScene uploaded(scene_from_file(file));
    const Embree embree(uploaded.scene());
    for (const bool perspective : {true, false}) {
      const Lens lens =
          perspective ? Lens(Perspective{2 * std::atan(0.3), 0.1}) : OrthographicHeight{2.4, 0, 50};
      const RenderedFrame ours = render_aovs(
          uploaded.gpu_scene(), {.pose = look_at(eye, {0, 0, 0}, {0, 1, 0}), .lens = lens},
          {.size = {120, 80}});
      int compared = 0, other_triangle = 0;
      double worst = 0;
      for (int y = 0; y < 80; ++y) {
        for (int x = 0; x < 120; ++x) {
          const glm::dvec3 across = ((x - 59.5) * right - (y - 39.5) * up) / 40.0;
          const auto hit = perspective ? embree.trace(eye, forward + 0.3 * across, 0.1, 1e9)
                                       : embree.trace(eye + 1.2 * across, forward, 0, 50);
          other_triangle += (hit ? hit->id : TriangleId{}) != ours.triangles.at(x, y);
          if (!hit || hit->cosine < 0.1) continue;
          ++compared;
          worst = std::max(worst, std::abs(ours.depth.at(x, y) / hit->t - 1));
        }
      }
      CHECK(compared > 2000);
      CHECK(worst < 1e-5);
      // Rays differ by 1e-6 units and the smallest triangles are 1e-2 wide: 3 in 10,000 may stray.
      CHECK(other_triangle <= 3);
    }
  }
}

TEST_CASE("rays through shared edges and corners all hit") {
  // A crumpled sheet with a corner on each even pixel's ray, so all the others lie on edges.
  constexpr int side = 33;
  Random random(5);
  SceneData scene{.instances = {{}}, .materials = {{}}};
  Mesh& sheet = scene.meshes.emplace_back();
  for (int y = -1; y <= side / 2 + 1; ++y) {
    for (int x = -1; x <= side / 2 + 1; ++x) {
      const glm::dvec3 ray((4.0 * x + 1) / side - 1, (4.0 * y + 1) / side - 1, -1);
      sheet.positions.emplace_back(ray * random.uniform(3, 4));
    }
  }
  constexpr unsigned row = side / 2 + 3;
  for (unsigned corner = 0; corner < row * (row - 1); ++corner) {
    if (corner % row == row - 1) continue;
    sheet.triangles.emplace_back(corner, corner + 1, corner + row + 1);
    sheet.triangles.emplace_back(corner, corner + row + 1, corner + row);
  }
  sheet.materials.resize(sheet.triangles.size());

  Pose pose;
  for (int i = 0; i < 20; ++i) {
    scene.instances[0].world_from_object = world_from_view(pose);  // they move together
    UploadedScene uploaded(scene);
    const SceneCamera camera{.pose = pose, .lens = Frustum{-1, 1, -1, 1, 1}};
    const Image<float> depth =
        render_aovs(uploaded.gpu_scene(), camera, {.size = {side, side}}).depth;
    CHECK(std::ranges::min(depth.pixels) > 2.99F);
    pose = look_at(random.point(50), {0, 0, 0}, {1, 2, 3});
  }
}

TEST_CASE("tiles leave ray-traced depth as it is, and rasterized depth matching") {
  UploadedScene uploaded(scene_from_file(project_file("scenes/off-axis.json")));
  const BothViews tiled = render_both_views(uploaded.gpu_scene(), uploaded.camera({}),
                                            {.size = {90, 61}, .tile_side = 32});
  CHECK(unless_matching(tiled) == "");
  CHECK(tiled.ray.depth.pixels == uploaded.data({.size = {90, 61}}).depth.pixels);
}

}  // namespace rayster::test
