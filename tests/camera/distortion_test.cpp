// Rays through distorting lenses, against OpenCV.
#include <doctest/doctest.h>

#include "rayster/io/import.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// The points (x, y, 1) that cv2.projectPoints of OpenCV 4.6, or cv2.fisheye.projectPoints, puts
// within 1e-6 of `calibrated_pixels`, with cx = 322.3 and cy = 236.1.
struct Calibration {
  std::string json, colmap;
  std::array<glm::dvec2, 4> points;
};

const std::array<glm::ivec2, 4> calibrated_pixels{{{0, 0}, {639, 479}, {600, 40}, {322, 237}}};

// clang-format off
const std::array<Calibration, 6> calibrations{{
    {R"("fx": 410, "fy": 395, "distortion": {"k1": -0.08})",
     "OPENCV 640 480 410 395 322.8 236.6 -0.08 0 0 0",
     {{{-0.868928341, -0.660703192}, {0.853782557, 0.679694084}, {0.723985649, -0.530662541}, {-0.000731708, 0.002278482}}}},
    {R"("fx": 410, "fy": 395, "distortion": [0.21, -0.04, 0, 0, 0])",
     "OPENCV 640 480 410 395 322.8 236.6 0.21 -0.04 0 0",
     {{{-0.692062063, -0.526220164}, {0.680061203, 0.541394964}, {0.611563905, -0.448260344}, {-0.000731706, 0.002278478}}}},
    {R"("fx": 410, "fy": 395, "distortion": [-0.28, 0.09, 0.004, -0.003])",
     "OPENCV 640 480 410 395 322.8 236.6 -0.28 0.09 0.004 -0.003",
     {{{-0.998903690, -0.772334797}, {0.993118311, 0.777631731}, {0.865782560, -0.637243013}, {-0.000731675, 0.002278410}}}},
    {R"("fx": 410, "fy": 395, "distortion": [2.1, 0.6, 0.002, -0.001, 0.01, 2.4, 1.1, 0.1])",
     "FULL_OPENCV 640 480 410 395 322.8 236.6 2.1 0.6 0.002 -0.001 0.01 2.4 1.1 0.1",
     {{{-1.128126634, -0.865820498}, {1.104066186, 0.871060446}, {0.868480212, -0.638457674}, {-0.000731695, 0.002278449}}}},
    {R"("fx": 290, "fy": 285, "distortion_model": "fisheye")",
     "FISHEYE 640 480 290 285 322.8 236.6",
     {{{-4.293005753, -3.200002296}, {4.200538245, 3.278215750}, {1.966460993, -1.412993578}, {-0.001034487, 0.003157906}}}},
    {R"("fx": 290, "fy": 285, "distortion_model": "fisheye", "distortion": [-0.04, 0.012, -0.006, 0.0011])",
     "OPENCV_FISHEYE 640 480 290 285 322.8 236.6 -0.04 0.012 -0.006 0.0011",
     {{{-9.658897273, -7.199732595}, {9.373194643, 7.315099284}, {2.361761725, -1.697035518}, {-0.001034487, 0.003157908}}}},
}};
// clang-format on

// At the origin, with OpenCV's axes as the world's.
SceneCamera calibrated_camera(const std::string& keys) {
  const std::string text = R"({"eye": [0, 0, 0], "target": [0, 0, 1], "up": [0, -1, 0],
      "projection": {"type": "intrinsics", "width": 640, "height": 480, "cx": 322.3, "cy": 236.1,)" +
                           keys + "}}";
  return load_cameras(Folder().write("camera.json", text)).at(0);
}

UploadedScene wall_at_two() {
  return UploadedScene(scene_from_json(R"({"objects":
      [{"shape": "plane", "scale": 100, "rotate": [90, 0, 0], "translate": [0, 0, 2]}]})"));
}

}  // namespace

TEST_CASE("each pixel sees the point that OpenCV projects onto it, to a thousandth of a pixel") {
  UploadedScene uploaded = wall_at_two();
  for (const Calibration& calibration : calibrations) {
    INFO(calibration.json);
    const SceneCamera camera = calibrated_camera(calibration.json);
    CHECK(!has_blind_corners(camera));
    const RenderedFrame data =
        render_aovs(uploaded.gpu_scene(), camera, {.size = {640, 480}}, {Output::position});
    for (int i = 0; i < 4; ++i) {
      const glm::ivec2 pixel = calibrated_pixels.at(i);
      const glm::dvec3 seen = data.position.at(pixel.x, pixel.y);
      const glm::dvec3 expected(calibration.points.at(i), 1);
      CHECK(410 * glm::distance(glm::normalize(seen), glm::normalize(expected)) < 1e-3);
    }
    // Depth is still along the axis, and every pixel has a ray.
    const auto depths = std::ranges::minmax(data.depth.pixels);
    CHECK(std::max(2 - depths.min, depths.max - 2) < 2e-6);

    const Folder folder;
    folder.write("cameras.txt", "1 " + calibration.colmap);
    folder.write("images.txt", "1 1 0 0 0 0 0 0 1 a.jpg");
    const SceneCamera colmap = load_cameras(folder.path()).at(0);
    CHECK((colmap.distortion == camera.distortion));
    for (const glm::dvec2 corner : {glm::dvec2(0), glm::dvec2(640, 480)}) {
      const auto toward = [&](const SceneCamera& which) {
        return camera_ray(make_camera(which, {640, 480}, {}), corner).direction;
      };
      CHECK(glm::distance(toward(colmap), toward(camera)) < 1e-12);
    }
  }
}

TEST_CASE("a distorted ray still runs from the near plane to the far one") {
  UploadedScene uploaded = wall_at_two();
  const auto hits = [&](const std::string& planes) {
    const SceneCamera camera = calibrated_camera(calibrations[2].json + ", " + planes);
    const Image<float> depth = render_aovs(uploaded.gpu_scene(), camera, {.size = {32, 24}}).depth;
    return std::ranges::count_if(depth.pixels, [](float value) { return value > 0; });
  };
  CHECK(hits(R"("near": 1.999, "far": 2.001)") == 32 * 24);
  CHECK(hits(R"("near": 2.001)") == 0);
  CHECK(hits(R"("far": 1.999)") == 0);
}

TEST_CASE("pixels beyond the fold of a model hit nothing, and all before it do") {
  // r (1 - r^2 / 3) turns back at r = 1, having reached 2/3.
  const SceneCamera camera =
      calibrated_camera(R"("fx": 400, "fy": 400, "distortion": {"k1": -0.333333333})");
  CHECK(has_blind_corners(camera));
  UploadedScene uploaded = wall_at_two();
  const Image<float> depth = render_aovs(uploaded.gpu_scene(), camera, {.size = {160, 120}}).depth;
  int wrong = 0;
  for (int y = 0; y < 120; ++y) {
    for (int x = 0; x < 160; ++x) {
      const double beyond = std::hypot(4 * x + 1.5 - 322.3, 4 * y + 1.5 - 236.1) - 400 * 2 / 3.0;
      wrong += std::abs(beyond) > 0.01 && (beyond > 0) != (depth.at(x, y) == 0);
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("a picture is distorted as its data is, across tiles too") {
  UploadedScene uploaded(scene_from_json(R"({"environment": {"color": [0, 0, 0]}, "objects":
      [{"shape": "box", "scale": [3, 2, 1], "translate": [0, 0, 2.5], "material": {"unlit": true}}]})"));
  const SceneCamera camera = calibrated_camera(calibrations[2].json);
  SceneCamera pinhole = camera;
  pinhole.distortion.reset();
  const RenderSettings settings{.size = {64, 48}, .tile_side = 40, .samples = 1};
  Image<glm::vec4> picture = render_radiance(uploaded.gpu_scene(), camera, settings);
  const auto differing = [&](const SceneCamera& other) {
    const Image<float> depth = render_aovs(uploaded.gpu_scene(), other, {.size = {64, 48}}).depth;
    int count = 0;
    for (int i = 0; i < 64 * 48; ++i) count += (depth.pixels[i] > 0) != (picture.pixels[i].r > 0);
    return count;
  };
  CHECK(differing(camera) == 0);
  CHECK(differing(pinhole) > 300);

  // A path starts anywhere in its pixel, so the outline's 150 pixels may each go either way.
  picture = render_radiance(uploaded.gpu_scene(), camera,
                            {.view = View::pathtrace, .size = {64, 48}, .samples = 1});
  CHECK(differing(camera) < 150);
}

}  // namespace rayster::test
