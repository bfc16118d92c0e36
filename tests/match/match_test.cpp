// The rasterizer and the ray tracer see the same surface at every pixel, and a fault shows.
#include <doctest/doctest.h>

#include "support/random.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

constexpr std::array each_depth_mode{DepthMode::reversed, DepthMode::zero_to_one,
                                     DepthMode::opengl};

// Each of the four kinds, about `height` tall at `distance`.
std::vector<Lens> each_lens(double height, double distance, double z_near, double z_far) {
  const double fov = 2 * std::atan(height / 2 / distance);
  const double half = height / 2 * z_near / distance;
  return {Perspective{fov, z_near, z_far}, Perspective{fov, z_near},
          Frustum{-0.8 * half, 1.7 * half, -1.3 * half, 0.6 * half, z_near, z_far},
          Orthographic{-0.7 * height, 0.6 * height, -0.4 * height, 0.6 * height, z_near, z_far}};
}

// The scene's own lens, and four whose near and far planes cut through it.
void check_every_projection(UploadedScene& uploaded) {
  SceneCamera camera = uploaded.camera({4, 3});
  std::vector<float> depths = uploaded.data({.size = {64, 48}}).depth.pixels;
  std::erase(depths, 0.0F);
  std::ranges::sort(depths);
  const double distance = depths.at(depths.size() / 2);
  std::vector<Lens> lenses = each_lens(0.6 * distance, distance, 0.85 * distance, 1.1 * distance);
  lenses.push_back(camera.lens);
  for (std::size_t kind = 0; kind < lenses.size(); ++kind) {
    camera.lens = lenses[kind];
    for (const DepthMode mode : each_depth_mode) {
      for (const glm::ivec2 size : {glm::ivec2(128, 96), glm::ivec2(101, 75)}) {
        INFO("lens ", kind, ", depth mode ", static_cast<int>(mode), ", width ", size.x);
        const RenderSettings settings{.size = size, .depth_mode = mode};
        CHECK(unless_matching(render_both_views(uploaded.gpu_scene(), camera, settings), 100) ==
              "");
      }
    }
  }
}

}  // namespace

TEST_CASE("every shipped scene matches, for each projection, depth mode and parity of size") {
  int scenes = 0;
  for (const auto& entry : std::filesystem::directory_iterator(project_file("scenes"))) {
    if (entry.path().extension() != ".json") continue;
    INFO(entry.path().filename().string());
    UploadedScene uploaded(scene_from_file(entry.path()));
    check_every_projection(uploaded);
    ++scenes;
  }
  CHECK(scenes >= 4);
}

TEST_CASE("the bunny matches likewise") {
  UploadedScene uploaded(scene_from_file(bunny_file));
  check_every_projection(uploaded);
}

TEST_CASE("200 random cameras match, with geometry that crosses the near and far planes") {
  UploadedScene uploaded(scene_from_file(project_file("scenes/orthographic.json")));
  Random random(2);
  for (int i = 0; i < 200; ++i) {
    const glm::dvec3 target = random.point(3.5) * glm::dvec3(1, 0, 1);
    const double distance = random.log_uniform(0.3, 30);
    const double z_near =
        distance * (i % 8 < 4 ? random.uniform(0.3, 0.95) : random.log_uniform(1e-4, 0.3));
    const double z_far = distance * random.log_uniform(1.05, 4);
    const double height = distance * random.log_uniform(0.1, 3);
    const glm::dvec3 eye = target + distance * random.direction();
    const SceneCamera camera{.pose = look_at(eye, target, random.direction()),
                             .lens = each_lens(height, distance, z_near, z_far)[i % 4]};
    const RenderSettings settings{.size = {random.integer(33, 96), random.integer(33, 96)},
                                  .depth_mode = each_depth_mode[i % 3]};
    INFO("camera ", i);
    CHECK(unless_matching(render_both_views(uploaded.gpu_scene(), camera, settings)) == "");
  }
}

TEST_CASE("culling hides the same backs in both views, whichever way an instance is mirrored") {
  UploadedScene uploaded(scene_from_json(R"({
    "camera": {"eye": [0, 0, 4], "target": [0, 0, 0], "projection": {"type": "orthographic", "height": 1}},
    "objects": [
      {"shape": "plane", "rotate": [90, 0, 0], "translate": [-1.5, 0, 0]},
      {"shape": "plane", "rotate": [-90, 0, 0], "translate": [-0.5, 0, 0]},
      {"shape": "plane", "rotate": [90, 0, 0], "translate": [0.5, 0, 0], "scale": [-1, 1, 1]},
      {"shape": "plane", "rotate": [-90, 0, 0], "translate": [1.5, 0, 0], "material": {"double_sided": true}}]})"));
  for (const View view : {View::raster, View::raytrace}) {
    CHECK(uploaded.data({.view = view, .size = {4, 1}}).depth.at(1, 0) == doctest::Approx(4));
    const RenderedFrame culled =
        uploaded.data({.view = view, .size = {4, 1}, .cull = true}, {Output::id});
    CHECK(culled.id.pixels == std::vector<std::uint32_t>{1, 0, 3, 4});
  }
}

TEST_CASE("a crack inside a surface never matches, though it lies on an edge") {
  UploadedScene uploaded(scene_from_file(bunny_file));
  Random random(5);
  std::size_t excused_alone = 0;
  for (int i = 0; i < 12; ++i) {
    // So few pixels that many centres are within the snapping distance of an edge.
    const SceneCamera camera{.pose = look_at(random.log_uniform(10, 60) * random.direction(),
                                             glm::dvec3(0), random.direction()),
                             .lens = Perspective{0.8, 0.1}};
    BothViews views = render_both_views(uploaded.gpu_scene(), camera, {.size = {160, 120}});
    REQUIRE(unless_matching(views) == "");
    const Image<TriangleId> hits = views.ray.triangles;
    RenderedFrame& cracked = i % 2 == 0 ? views.raster : views.ray;
    std::size_t removed = 0;
    for (int y = 1; y < 119; ++y) {
      for (int x = 1; x < 159; ++x) {
        bool inside = true;
        for (int k = 0; k < 9; ++k) inside = inside && hits.at(x + k % 3 - 1, y + k / 3 - 1);
        if (!inside) continue;
        cracked.depth.at(x, y) = 0;
        cracked.triangles.at(x, y) = {};
        ++removed;
        excused_alone += judge_pixel(views.comparison(), {x, y}).kind == PixelClass::edge ? 1 : 0;
      }
    }
    CHECK(match(views.comparison()).unexplained == removed);
  }
  CHECK(excused_alone > 50);
}

TEST_CASE("the match can fail") {
  UploadedScene uploaded(scene_from_file(project_file("scenes/showcase.json")));
  const RenderSettings settings{.size = {160, 100}};
  SceneCamera camera = uploaded.camera(settings.size);
  BothViews views = render_both_views(uploaded.gpu_scene(), camera, settings);
  REQUIRE(unless_matching(views) == "");
  const double fov = std::get<Perspective>(camera.lens).fov;

  SUBCASE("rays a sixteenth of a pixel off") {
    const double focal = 50 / std::tan(fov / 2);
    for (const glm::dvec2 shift : {glm::dvec2(0), glm::dvec2(1, 0), glm::dvec2(0, 1)}) {
      camera.lens =
          Intrinsics{focal, focal, 79.5 + shift.x / 16, 49.5 + shift.y / 16, 160, 100, 0.1};
      views.ray = render_aovs(uploaded.gpu_scene(), camera, settings);
      CHECK(match(views.comparison()).matches() == (shift == glm::dvec2(0)));
    }
  }
  SUBCASE("Y flipped") {
    flip_rows(views.ray.depth);
    flip_rows(views.ray.triangles);
  }
  SUBCASE("ray length for depth") {
    const double pixel = std::tan(fov / 2) / 50;
    for (int y = 0; y < 100; ++y) {
      for (int x = 0; x < 160; ++x) {
        views.ray.depth.at(x, y) *=
            static_cast<float>(std::hypot((x - 79.5) * pixel, (y - 49.5) * pixel, 1));
      }
    }
  }
  SUBCASE("a field of view that is 0.1% too wide") {
    std::get<Perspective>(camera.lens).fov *= 1.001;
    views.ray = render_aovs(uploaded.gpu_scene(), camera, settings);
  }
  SUBCASE("one triangle missing, for either renderer") {
    const TriangleId victim = views.ray.triangles.at(128, 74);  // of the glass block
    SceneData holed = uploaded.scene();
    holed.meshes[holed.instances[victim.instance].mesh].triangles[victim.triangle] = {0, 0, 0};
    UploadedScene other(holed);
    BothViews swapped = views;
    swapped.raster = other.data({.view = View::raster, .size = settings.size});
    CHECK(!match(swapped.comparison()).matches());
    views.ray = other.data(settings);
  }
  const MatchReport report = match(views.comparison());
  CHECK(report.unexplained > 0);
  CHECK(report.agree + report.edge + report.unexplained == 160 * 100);
}

}  // namespace rayster::test
