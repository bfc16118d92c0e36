#include "rayster/api/selftest.hpp"

#include <algorithm>
#include <chrono>
#include <random>

#include <glm/gtc/matrix_transform.hpp>
#include <rayster/match.hpp>

#include "rayster/base/error.hpp"
#include "rayster/render/settings.hpp"
#include "rayster/scene/shapes.hpp"

namespace rayster {
namespace {

using Verdict = std::pair<bool, std::string>;

ObjectId add_shape(Scene& scene, Shape shape, const glm::dmat4& placement,
                   const Material& material = default_material()) {
  const Mesh mesh = make_shape(shape, 0);
  return scene.add_mesh({.vertices = mesh.positions,
                         .faces = mesh.triangles,
                         .normals = mesh.normals,
                         .material = material},
                        {placement});
}

glm::dmat4 tumbled(const glm::dvec3& place) {
  return glm::rotate(glm::translate(glm::dmat4(1), place), 1.0, {1, 2, 3});
}

// Every shape, on a floor at y = -1.
Scene still_life() {
  Scene scene;
  add_shape(scene, Shape::plane,
            glm::scale(glm::translate(glm::dmat4(1), {0, -1, 0}), glm::dvec3(40)));
  double x = -3;
  for (const Shape shape :
       {Shape::box, Shape::sphere, Shape::cylinder, Shape::cone, Shape::torus}) {
    x += 1;
    add_shape(scene, shape, tumbled({x, 0, -x / 2}));
  }
  return scene;
}

const Pose overlook = look_at({1, 2, 5}, {0, 0, 0}, {0, 1, 0});

Verdict check_match(Renderer& renderer, const Scene& scene, const Lens& lens, DepthMode mode) {
  const MatchReport report = match(renderer, scene, {.pose = overlook, .lens = lens},
                                   {.render = {.size = {320, 240}, .depth_mode = mode}});
  return {report.matches() && report.covered > 320 * 240 / 4,
          fmt::format("{} agree, {} edge, {} unexplained", report.agree, report.edge,
                      report.unexplained)};
}

// The match cannot see a mistake that moves both of its images.
Verdict check_depth(Renderer& renderer) {
  const glm::dvec3 far_away(1e7, -2e7, 3e7);
  Scene scene;
  add_shape(scene, Shape::plane,
            glm::scale(glm::translate(glm::dmat4(1), far_away), glm::dvec3(99)));
  // Level and 2 above the floor, with the horizon 10 pixels above the first row.
  const SceneCamera camera{.pose = {far_away + glm::dvec3(0, 2, 0)},
                           .lens = Intrinsics{100, 100, 79.5, -10, 160, 120, 0.1}};
  const Image<float> depth = renderer.render(scene, camera, {Output::depth}).depth;
  double worst = 0;
  for (int y = 0; y < depth.size.y; ++y) {
    for (int x = 0; x < depth.size.x; ++x) {
      const double error = std::abs(depth.at(x, y) / (2 * 100.0 / (y + 10)) - 1);
      if (!(error <= worst)) worst = error;
    }
  }
  return {worst < 1e-5, fmt::format("greatest relative error {:.1e}", worst)};
}

Verdict check_watertight(Renderer& renderer) {
  const Mesh sphere = make_shape(Shape::sphere, 0);
  const glm::dmat4 placement = tumbled({0.1, 0.05, -0.2});
  Scene scene;
  add_shape(scene, Shape::sphere, placement);
  std::vector<Ray> rays;
  for (const glm::uvec3& triangle : sphere.triangles) {
    for (int i = 0; i < 12; ++i) {
      const glm::dvec3 from = sphere.positions[triangle[i % 3]],
                       to = sphere.positions[triangle[(i + 1) % 3]];
      rays.push_back({.direction = placement * glm::dvec4(glm::mix(from, to, (i % 4) / 4.0), 1)});
    }
  }
  const auto leaks = std::ranges::count(renderer.occluded(scene, rays), 0);
  return {leaks == 0,
          fmt::format("{} of {} rays through edges and corners leak", leaks, rays.size())};
}

// A white Lambert object under a uniform sky of 1 has the radiance 1, however it shades itself.
Verdict check_furnace(Renderer& renderer) {
  Scene scene;
  add_shape(scene, Shape::torus, tumbled({0, 0, 0}), {.specular = 0});
  scene.set_environment({.color = glm::vec3(1)});
  const Frame frame =
      renderer.render(scene, scene.default_camera({96, 96}), {Output::radiance, Output::id},
                      {.view = View::pathtrace, .samples = 16});
  double sum = 0, count = 0;
  for (std::size_t i = 0; i < frame.id.pixels.size(); ++i) {
    if (frame.id.pixels[i] == 0) continue;
    sum += frame.radiance.pixels[i].g;
    ++count;
  }
  return {std::abs(sum / count - 1) < 0.01, fmt::format("mean radiance {:.4f}, of 1", sum / count)};
}

// The first call compiles.
double rays_per_second(std::size_t rays, const std::function<void()>& work) {
  work();
  const auto start = std::chrono::steady_clock::now();
  for (int calls = 1;; ++calls) {
    work();
    const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start;
    if (passed.count() > 0.5) return static_cast<double>(calls * rays) / passed.count();
  }
}

Verdict measure_speed(Renderer& renderer, const Scene& scene, SelfTest& test) {
  test.primary_rays_per_second = rays_per_second(1024 * 1024, [&] {
    renderer.render(scene, {.pose = overlook, .lens = Perspective{0.7, 0.1}}, {Output::depth},
                    {.size = {1024, 1024}});
  });
  std::minstd_rand bits;
  std::uniform_real_distribution<double> any(-2, 2);
  std::vector<Ray> rays(1 << 18);
  for (Ray& ray : rays)
    ray = {{any(bits), any(bits), any(bits)}, {any(bits), any(bits), any(bits)}};
  test.incoherent_rays_per_second =
      rays_per_second(rays.size(), [&] { renderer.cast_rays(scene, rays); });
  return {true,
          fmt::format("{:.1f} million primary, {:.1f} million incoherent",
                      test.primary_rays_per_second / 1e6, test.incoherent_rays_per_second / 1e6)};
}

}  // namespace

SelfTest run_selftest(Renderer& renderer, const std::function<void(const SelfCheck&)>& report) {
  SelfTest test;
  const auto run = [&](const std::string& name, const std::function<Verdict()>& check) {
    SelfCheck& result = test.checks.emplace_back(SelfCheck{name});
    try {
      std::tie(result.passed, result.detail) = check();
    } catch (const SystemError& error) {
      result.detail = error.what();
    }
    report(result);
  };

  const Scene scene = still_life();
  const std::vector<std::pair<const char*, Lens>> lenses{
      {"perspective", Perspective{0.7, 0.1}},
      {"off-axis", Frustum{-0.3, 0.7, -0.5, 0.25, 1, 12}},
      {"orthographic", OrthographicHeight{5, -2, 30}},
      {"intrinsics", Intrinsics{300, 280, 150.3, 110.8, 320, 240, 4.5, 100, 12}}};
  for (const auto& lens : lenses) {
    for (std::size_t mode = 0; mode < depth_mode_names.size(); ++mode) {
      run(fmt::format("match, {}, {}", lens.first, depth_mode_names[mode]),
          [&] { return check_match(renderer, scene, lens.second, static_cast<DepthMode>(mode)); });
    }
  }
  run("depth, far from the origin", [&] { return check_depth(renderer); });
  run("watertight", [&] { return check_watertight(renderer); });
  run("furnace", [&] { return check_furnace(renderer); });
  run("rays a second", [&] { return measure_speed(renderer, scene, test); });
  return test;
}

}  // namespace rayster
