// Every kind of camera in the rasterizer, the ray tracer and the hybrid view.
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "rayster/io/import.hpp"
#include "support/random_cameras.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

std::string as_json(const glm::dmat4& matrix, const std::string& order) {
  const glm::dmat4 m = order == "rows" ? glm::transpose(matrix) : matrix;
  std::vector<std::string> lines(4);
  for (int i = 0; i < 4; ++i) {
    lines[i] = fmt::format("[{}, {}, {}, {}]", m[i].x, m[i].y, m[i].z, m[i].w);
  }
  return fmt::format(R"({{"{}": [{}]}})", order, fmt::join(lines, ", "));
}

glm::dmat4 flipping(double x, double y, double z) {
  return glm::scale(glm::dmat4(1), {x, y, z});
}

SceneCamera camera_from_json(const std::string& pose, const std::string& projection) {
  ImportContext context;
  const std::string text = fmt::format(R"({{{}, "projection": {{{}}}}})", pose, projection);
  return load_cameras(Folder().write("camera.json", text)).at(0);
}

// A camera of 64 x 48 pixels with fx = 64, fy = 60, cx = 23.5 and cy = 29.5 looks down on the
// floor, which is tilted both ways in its view.
const glm::dvec3 floor_eye(1, 3, 2);
const char* const floor_look = R"("eye": [1, 3, 2], "target": [0, 0, 0], "up": [0.3, 1, 0])";
const char* const floor_k =
    R"("type": "intrinsics", "width": 64, "height": 48, "fx": 64, "fy": 60,)";

glm::dmat4 floor_view() {
  return glm::lookAtRH(floor_eye, {0, 0, 0}, {0.3, 1, 0});
}

double floor_depth(double u, double v, double skew) {
  const double y = (v - 29.5) / 60, x = (u - 23.5 - skew * y) / 64;
  return -floor_eye.y / (glm::dvec3(x, -y, -1) * glm::dmat3(floor_view())).y;
}

// Counts the pixels whose depth is not the floor's.
int wrong_floor_pixels(UploadedScene& uploaded, const SceneCamera& camera, View view,
                       double skew = 0, bool mirrored = false) {
  const Image<float> depth =
      render_aovs(uploaded.gpu_scene(), camera, {.view = view, .size = {64, 48}}).depth;
  int wrong = 0;
  for (int v = 0; v < 48; ++v) {
    for (int u = 0; u < 64; ++u) {
      const double truth = floor_depth(u, v, skew);
      const double snapping = std::abs(floor_depth(u + 1 / 256.0, v, skew) - truth) +
                              std::abs(floor_depth(u, v + 1 / 256.0, skew) - truth);
      const double tolerance = 1e-6 * truth + (view == View::raster ? snapping : 0);
      wrong += !(std::abs(depth.at(mirrored ? 63 - u : u, v) - truth) <= tolerance);
    }
  }
  return wrong;
}

// Things on a glossy floor, with shadows from two lights. All of it is moved by `by`.
UploadedScene still_life(const glm::dvec3& by = glm::dvec3(0)) {
  const auto at = [&](double x, double y, double z) {
    return fmt::format("[{}, {}, {}]", by.x + x, by.y + y, by.z + z);
  };
  return UploadedScene(scene_from_json(fmt::format(
      R"({{"camera": {{"eye": {}, "target": {}, "projection": {{"type": "perspective", "fov_y": 35}}}},
      "objects": [
        {{"shape": "plane", "scale": 7, "translate": {}, "material": {{"roughness": 0}}}},
        {{"shape": "sphere", "translate": {}, "material": {{"metallic": 1, "roughness": 0}}}},
        {{"shape": "box", "rotate": [0, 25, 0], "translate": {}, "material": {{"base_color": [1, 0.1, 0]}}}},
        {{"shape": "plane", "rotate": [-90, 0, 0], "translate": {}}}],
      "lights": [{{"type": "directional", "direction": [1, -1.3, -0.4]}},
                 {{"type": "point", "position": {}, "intensity": 5}}]}})",
      at(1.3, 2.9, 4.1), at(0, 0.3, 0), at(0, 0, 0), at(-0.8, 0.6, 0.1), at(0.7, 0.51, -0.2),
      at(0.1, 0.6, 1.3), at(2, 2.2, 1))));
}

// The share of the pixels that differ by more than a step of an 8-bit picture.
double share_that_differs(const Image<Rgba8>& a, const Image<Rgba8>& b) {
  double count = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    count += largest(glm::abs(glm::dvec3(a.pixels[i]) - glm::dvec3(b.pixels[i]))) > 1;
  }
  return count / static_cast<double>(a.pixels.size());
}

// Snapping moves an outline by 1/256 pixel. The outlines of things, shadows and reflections run
// through less than a quarter of the pixels, each of which they then flip with at most 2 in 256.
constexpr double outline_share = 0.25 * 2 / 256;

}  // namespace

TEST_CASE("one off-centre camera, stated in every convention, sees the same tilted plane") {
  UploadedScene uploaded(scene_from_json(R"({"objects": [{"shape": "plane", "scale": 30}]})"));
  const glm::dmat4 view = floor_view(), cv = flipping(1, -1, -1), lh = flipping(1, 1, -1);
  const glm::dmat4 no = glm::frustumRH_NO(-0.375, 0.625, -0.3, 0.5, 1.0, 20.0);
  const glm::dmat4 zo = glm::frustumRH_ZO(-0.375, 0.625, -0.3, 0.5, 1.0, 20.0);
  const glm::dmat4 reversed = glm::frustumRH_ZO(-7.5, 12.5, -6.0, 10.0, 20.0, 1.0);
  const std::string look = floor_look, k = floor_k, centred = k + R"("cx": 23.5, "cy": 29.5)";
  const std::string opencv = R"("axes": "opencv", )", direct3d = R"("axes": "direct3d", )";
  const std::string backward = R"("view_from_world": )", forward = R"("world_from_view": )";
  const std::string matrix = R"("type": "matrix", "clip_from_view": )";

  const std::vector<std::pair<std::string, std::string>> statements{
      {look, R"("type": "frustum", "left": -0.375, "right": 0.625, "bottom": -0.3, "top": 0.5,
                "near": 1)"},
      {look, centred},
      {opencv + look, k + R"("cx": 24, "cy": 30, "pixel_center": 0.5)"},
      {look, R"("type": "intrinsics", "width": 640, "height": 480, "fx": 640, "fy": 600,
                "cx": 239.5, "cy": 299.5)"},
      {opencv + backward + as_json(cv * view, "rows"), centred},
      {opencv + forward + as_json(glm::inverse(cv * view), "columns"), centred},
      {direct3d + backward + as_json(lh * view, "columns"), centred},
      {forward + as_json(glm::inverse(view), "rows"), matrix + as_json(no, "rows")},
      {look, matrix + as_json(flipping(1, -1, 1) * zo, "columns") +
                 R"(, "clip_depth": [0, 1], "clip_y": "down")"},
      {opencv + look, matrix + as_json(reversed * cv, "rows") + R"(, "clip_depth": [1, 0])"},
      {direct3d + backward + as_json(lh * view, "rows"),
       matrix + as_json(zo * lh, "columns") + R"(, "clip_depth": [0, 1])"}};
  for (const View gpu_scene : {View::raster, View::raytrace}) {
    CAPTURE(static_cast<int>(gpu_scene));
    for (const auto& statement : statements) {
      INFO(statement.first, statement.second);
      const SceneCamera camera = camera_from_json(statement.first, statement.second);
      CHECK(wrong_floor_pixels(uploaded, camera, gpu_scene) == 0);
    }
    const SceneCamera skewed = camera_from_json(look, centred + R"(, "skew": 9)");
    CHECK(wrong_floor_pixels(uploaded, skewed, gpu_scene, 9) == 0);
    // Direct3D's right is on the other side, and its principal point with it.
    const SceneCamera left = camera_from_json(direct3d + look, k + R"("cx": 39.5, "cy": 29.5)");
    CHECK(wrong_floor_pixels(uploaded, left, gpu_scene, 0, true) == 0);
    const SceneCamera off = camera_from_json(look, k + R"("cx": 23.5, "cy": 29.55)");
    CHECK(wrong_floor_pixels(uploaded, off, gpu_scene) == 64 * 48);
  }
}

TEST_CASE("an oblique near plane cuts the floor along its own line") {
  UploadedScene uploaded(scene_from_json(R"({"objects": [{"shape": "plane", "scale": 30}]})"));
  // In world space it keeps x < 0.3.
  const glm::dvec4 plane = glm::dvec4(-1, 0, 0, 0.3) * glm::inverse(floor_view());
  const glm::dmat4 frustum = glm::frustumRH_NO(-0.375, 0.625, -0.3, 0.5, 1.0, 200.0);
  const SceneCamera camera{.pose = pose_from_view_from_world(floor_view()),
                           .lens = ClipMatrix{with_near_plane(frustum, plane)}};
  for (const View view : {View::raster, View::raytrace}) {
    const Image<float> depth =
        render_aovs(uploaded.gpu_scene(), camera, {.view = view, .size = {64, 48}}).depth;
    int kept = 0, wrong = 0;
    for (int i = 0; i < 64 * 48; ++i) {
      const int u = i % 64, v = i / 64;
      const glm::dvec3 ray((u - 23.5) / 64, (29.5 - v) / 60, -1);
      const double side = glm::dot(plane, glm::dvec4(ray * floor_depth(u, v, 0), 1));
      kept += side > 0;
      // A pixel is under 0.2 wide on the floor, and snapping is 1/256 of that.
      wrong += std::abs(side) > 1e-3 && (side > 0) != (depth.at(u, v) > 0);
    }
    CHECK((kept > 500 && kept < 2500));
    CHECK(wrong == 0);
  }
}

TEST_CASE("random cameras of every kind match, by each method, mirrored and culled") {
  UploadedScene uploaded(scene_from_file(project_file("scenes/orthographic.json")));
  Random random(15);
  for (int i = 0; i < 24 * lens_kinds; ++i) {
    const double distance = random.log_uniform(0.5, 12);
    const glm::dvec3 target = random.point(3) * glm::dvec3(1, 0, 1);
    const SceneCamera camera{
        .pose = random_pose(random, target, distance),
        .lens = random_lens(random, static_cast<LensKind>(i % lens_kinds), distance)};
    RenderSettings settings{.size = {random.integer(33, 80), random.integer(33, 80)},
                            .depth_mode = all_depth_modes.at(random.integer(0, 2)),
                            .unprojection = all_methods.at(i % 4)};
    if (why_not(settings.unprojection, make_projection(camera.lens, 1))) {
      settings.unprojection = Unprojection::chain;
    }
    settings.cull = settings.unprojection == Unprojection::chain;
    CAPTURE(i);
    // From below, culling may leave nothing.
    CHECK(unless_matching(render_both_views(uploaded.gpu_scene(), camera, settings),
                          settings.cull ? 0 : 1) == "");
  }
}

TEST_CASE("a mirrored camera gives the mirror image, lit and culled alike") {
  UploadedScene uploaded = still_life();
  const SceneCamera plain = uploaded.camera({});
  SceneCamera by_pose = plain, by_lens = plain;
  by_pose.pose.world_from_view[0] *= -1;
  by_lens.lens = ClipMatrix{flipping(-1, 1, 1) *
                            glm::perspectiveRH_NO(glm::radians(35.0), 4.0 / 3, 1.0, 100.0)};
  for (const View view : {View::raster, View::raytrace, View::hybrid}) {
    CAPTURE(static_cast<int>(view));
    const RenderSettings settings{.view = view, .size = {128, 96}, .cull = true, .samples = 1};
    Image<Rgba8> expected = render_picture(uploaded.gpu_scene(), plain, settings);
    for (int y = 0; y < 96; ++y) std::reverse(&expected.at(0, y), &expected.at(127, y) + 1);
    for (const SceneCamera& camera : {by_pose, by_lens}) {
      CHECK(share_that_differs(render_picture(uploaded.gpu_scene(), camera, settings), expected) <=
            outline_share);
      const auto ids = render_aovs(uploaded.gpu_scene(), camera, settings, {Output::id}).id;
      CHECK(std::ranges::count(ids.pixels, 3U) > 500);
      CHECK(std::ranges::count(ids.pixels, 4U) == 0);  // which turns its back
    }
  }
}

TEST_CASE("the hybrid view has the ray tracer's shadows and reflections, for every camera") {
  UploadedScene uploaded = still_life();
  Random random(16);
  for (int kind = 0; kind < lens_kinds; ++kind) {
    CAPTURE(kind);
    SceneCamera camera = uploaded.camera({});
    camera.lens = random_lens(random, static_cast<LensKind>(kind), 4);
    const auto picture = [&](View view) {
      return render_picture(uploaded.gpu_scene(), camera,
                            {.view = view, .size = {128, 96}, .samples = 1});
    };
    const Image<Rgba8> traced = picture(View::raytrace);
    CHECK(share_that_differs(picture(View::hybrid), traced) <= outline_share);
    CHECK(share_that_differs(picture(View::raster), traced) > 5 * outline_share);
  }
}

TEST_CASE("the hybrid view's positions are the depth buffer's, and a coarse one makes no acne") {
  const auto plane_under = [](const std::string& light) {
    return UploadedScene(scene_from_json(R"({"camera": {"eye": [1, 3, 3], "target": [0, 0, 0],
      "projection": {"type": "perspective", "fov_y": 40, "near": 1e-5}}, "lights": [)" +
                                         light + R"(], "objects":
      [{"shape": "plane", "scale": 30, "rotate": [7, 31, 11], "material": {"specular": 0}}]})"));
  };
  UploadedScene sunlit = plane_under(R"({"type": "directional", "direction": [1, -0.4, 0.3]})");
  UploadedScene area_lit = plane_under(R"({"type": "point", "position": [0, 0.5, 0]})");
  for (const DepthMode mode : all_depth_modes) {
    CAPTURE(static_cast<int>(mode));
    RenderSettings settings{.view = View::hybrid, .size = {64, 64}, .depth_mode = mode};
    settings.samples = 1;
    const Image<glm::vec4> image = sunlit.radiance(settings);
    const auto range = std::ranges::minmax(image.pixels, {}, [](glm::vec4 p) { return p.r; });
    CHECK(range.min.r > 0.01);
    CHECK(range.max.r / range.min.r < 1.0001);

    // Unless it is reversed, this buffer's steps are 0.1 deep, and the area light's light shows
    // them.
    const Image<Rgba8> hybrid = area_lit.picture(settings);
    settings.view = View::raytrace;
    CHECK((share_that_differs(hybrid, area_lit.picture(settings)) > 0.01) ==
          (mode != DepthMode::reversed));
  }
}

TEST_CASE("moving scene and camera by up to 1e9 changes depth by under 1e-5, and the match holds") {
  const RenderSettings settings{.size = {128, 96}};
  const RenderSettings hybrid{.view = View::hybrid, .size = {128, 96}, .samples = 1};
  UploadedScene home = still_life();
  const BothViews expected = render_both_views(home.gpu_scene(), home.camera({}), settings);
  for (const double distance : {1e3, 1e6, 1e9}) {
    CAPTURE(distance);
    UploadedScene away = still_life(distance * glm::dvec3(1, -0.37, 0.81));
    const BothViews views = render_both_views(away.gpu_scene(), away.camera({}), settings);
    CHECK(unless_matching(views, 5000) == "");
    for (const auto view : {&BothViews::ray, &BothViews::raster}) {
      int changed = 0;
      for (std::size_t i = 0; i < views.ray.depth.pixels.size(); ++i) {
        const float depth = (expected.*view).depth.pixels[i];
        changed += !(std::abs((views.*view).depth.pixels[i] - depth) <= 1e-5 * depth);
      }
      CHECK(changed == 0);
    }
    CHECK(share_that_differs(away.picture(hybrid), home.picture(hybrid)) <= outline_share);
  }
}

}  // namespace rayster::test
