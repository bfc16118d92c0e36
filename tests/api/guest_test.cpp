// The library in someone else's process.

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <future>
#include <mutex>
#include <thread>

#include <doctest/doctest.h>

#include "api/arrays.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/gl/driver.hpp"
#include "support/scenes.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>

namespace rayster::test {
namespace {

Scene square_at(double z) {
  Scene scene;
  scene.add_mesh(square().view(), {moved_to({0, 0, z})});
  return scene;
}

float middle_depth(Renderer& renderer, const Scene& scene, const Progress& progress = {}) {
  const Image<float> depth =
      renderer.render(scene, front_camera(), {Output::depth}, {}, progress).depth;
  return std::round(depth.at(24, 20) * 1000) / 1000;
}

}  // namespace

TEST_CASE("renderers come and go in any order, and on any thread") {
  const Scene near = square_at(1), far = square_at(-1);
  std::optional<Renderer> first(std::in_place), second(std::in_place);
  CHECK(middle_depth(*first, near) == 4);
  CHECK(middle_depth(*second, far) == 6);
  std::thread([&] { first.reset(); }).join();
  CHECK(std::async(std::launch::async, [&] { return middle_depth(*second, near); }).get() == 4);

  std::vector<std::future<int>> threads;
  threads.reserve(4);
  for (int i = 0; i < 4; ++i) {
    threads.push_back(std::async(std::launch::async, [&, i] {
      Renderer own;
      int right = 0;
      for (int k = i; k < i + 10; ++k)
        right += middle_depth(own, k % 2 ? near : far) == (k % 2 ? 4 : 6);
      return right;
    }));
  }
  for (std::future<int>& thread : threads) CHECK(thread.get() == 10);
}

TEST_CASE("the host's context, environment and signal handlers stay as they were") {
  use_gl();
  EGLContext own = eglGetCurrentContext();
  glViewport(1, 2, 3, 4);
  const auto surroundings = [] {
    std::vector<std::string> all;
    for (char** entry = environ; *entry != nullptr; ++entry) all.emplace_back(*entry);
    for (int number = 1; number < SIGRTMIN - 2; ++number) {
      struct sigaction action {};
      sigaction(number, nullptr, &action);
      all.push_back(fmt::format("{}", reinterpret_cast<void*>(action.sa_handler)));
    }
    return all;
  };
  const std::vector<std::string> before = surroundings();
  {
    Renderer renderer({.device = 0});
    renderer.render(square_at(0), front_camera(), {Output::depth}, {.view = View::raster},
                    [&](double /*fraction*/) { return eglGetCurrentContext() == own; });
  }
  CHECK(eglGetCurrentContext() == own);
  glm::ivec4 viewport(0);
  glGetIntegerv(GL_VIEWPORT, &viewport.x);
  CHECK(viewport == glm::ivec4(1, 2, 3, 4));
  CHECK(surroundings() == before);
}

TEST_CASE("progress rises to 1, may use another renderer, and can cancel") {
  const Scene scene = square_at(0);
  Renderer renderer, other;
  const RenderSettings settings{.tile_side = 32, .samples = 2, .shadows = false};
  const auto render = [&](const RenderSettings& chosen, const Progress& progress) {
    return renderer.render(scene, front_camera(), {Output::color}, chosen, progress).color;
  };
  const Image<Rgba8> whole = render(settings, {});
  std::vector<double> told;
  CHECK(render(settings, [&](double fraction) {
          told.push_back(fraction);
          return middle_depth(other, square_at(2)) == 3;
        }).pixels == whole.pixels);
  CHECK((told.size() > 4 && std::ranges::is_sorted(told) && told.front() == 0 && told.back() == 1));

  const Progress halfway = [](double fraction) { return fraction < 0.5; };
  CHECK_THROWS_AS(render(settings, halfway), Cancelled);
  CHECK_THROWS_AS(render(settings, [](double done) { return done == 0 || (throw 7, false); }), int);
  CHECK_THROWS_WITH(render(settings, [&](double) { return middle_depth(renderer, scene) > 0; }),
                    doctest::Contains("busy"));
  CHECK_THROWS_AS(
      renderer.cast_rays(scene, std::vector<Ray>(1 << 16), [](double done) { return done == 0; }),
      Cancelled);

  RenderSettings keeping = settings;
  keeping.keep_unfinished = true;
  const Image<Rgba8> begun = render(keeping, halfway);
  CHECK((begun.at(0, 39) == whole.at(0, 39) && begun.at(47, 0) == Rgba8(0, 0, 0, 255)));
  CHECK(render(settings, {}).pixels == whole.pixels);
}

TEST_CASE("bad settings and cameras are refused in words that name no flag") {
  const Scene scene = square_at(0);
  Renderer renderer;
  const auto refusal = [&](const SceneCamera& camera, const RenderSettings& settings) {
    try {
      renderer.render(scene, camera, {Output::color}, settings);
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string("-- accepted");
  };
  for (const RenderSettings& settings : std::vector<RenderSettings>{{.view = static_cast<View>(9)},
                                                                    {.size = {-1, 4}},
                                                                    {.size = {32'768, 32'768}},
                                                                    {.tile_side = 0},
                                                                    {.samples = 0},
                                                                    {.bounces = -1},
                                                                    {.denoise = true},
                                                                    {.display = {NAN}},
                                                                    {.time_limit = 0}}) {
    CHECK(refusal(front_camera(), settings).find("--") == std::string::npos);
  }
  SceneCamera camera = front_camera();
  camera.distortion = {.coefficients = {0.1}};
  CHECK(refusal(camera, {.view = View::raster}).find("`ignore_distortion`") != std::string::npos);
  camera.pose.eye.x = NAN;
  CHECK(refusal(camera, {}).find("--") == std::string::npos);
  CHECK(refusal({}, {}).find("--") == std::string::npos);
  CHECK_THROWS_AS(Renderer({.device = -1}), SystemError);
}

TEST_CASE("a forked child gets an error from its parent's renderer and from a new one") {
  const Scene scene = square_at(0);
  std::optional<Renderer> renderer(std::in_place);
  CHECK(middle_depth(*renderer, scene) == 5);
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    int refused = 0;
    for (int round = 0; round < 2; ++round, renderer.reset()) {
      try {
        middle_depth(renderer ? *renderer : renderer.emplace(), scene);
      } catch (const SystemError& error) {
        refused += std::string(error.what()).find("spawn") != std::string::npos;
      }
    }
    _exit(refused);
  }
  int status = 0;
  waitpid(child, &status, 0);
  CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 2));
  CHECK(middle_depth(*renderer, scene) == 5);
}

TEST_CASE("the thread limit holds in loops that nest" * doctest::test_suite("no GL")) {
  for (const int limit : {1, 2}) {
    set_thread_limit(limit);
    std::mutex mutex;
    int running = 0, most = 0, calls = 0;
    parallel_for(6, [&](std::size_t /*outer*/) {
      parallel_for(6, [&](std::size_t /*inner*/) {
        std::unique_lock lock(mutex);
        most = std::max(most, ++running);
        lock.unlock();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        lock.lock();
        --running;
        ++calls;
      });
    });
    CHECK((most <= limit && calls == 36));
  }
  set_thread_limit(0);
  CHECK_THROWS_AS(set_thread_limit(-1), InputError);
}

}  // namespace rayster::test
