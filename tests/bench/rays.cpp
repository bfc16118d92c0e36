// Primary, shadow and diffuse rays through the shipped shaders, beside Embree on the same rays.
#include <bit>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "peer.hpp"
#include "rayster/render/film.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"
#include "timing.hpp"
#include "workloads.hpp"

namespace rayster::bench {

namespace {

constexpr int side = 1024;
// Shadow rays are timed by a difference, which repeating them lifts above the noise.
constexpr int light_copies = 6;
constexpr const char* engine_file =
    "/usr/share/assimp/models/glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb";

// White Lambert surfaces under one point light, so that a pixel is black just where it is shadowed.
SceneData lit_plainly(SceneData scene) {
  if (scene.cameras.empty()) scene.cameras = {framing_camera(bounds(scene), 1)};
  std::ranges::fill(scene.materials, Material{.specular = 0});
  for (Mesh& mesh : scene.meshes) mesh.normals.clear();
  const Pose& pose = scene.cameras[0].pose;
  const double distance = glm::distance(pose.eye, bounds(scene).center());
  const glm::dvec3 aside = pose.world_from_view * glm::dvec3(0.35, 0.25, -0.3);
  scene.lights.assign(light_copies, {.position = pose.eye + distance * aside});
  scene.environment = {};
  return scene;
}

class RayRace {
 public:
  RayRace(std::string name, SceneData scene)
      : name_(std::move(name)),
        uploaded_(lit_plainly(std::move(scene))),
        task_(uploaded_.camera({}), {.size = {side, side}, .samples = 1, .bounces = 0},
              {{0, 0}, {side, side}}),
        peer_(uploaded_.scene(), task_.camera.pose.eye),
        hits_(GL_RGBA32UI, {side, side}),
        size_(glm::length(bounds(uploaded_.scene()).extent())) {}

  void run() {
    const RenderedFrame seen = uploaded_.data(task_.settings, {Output::normal});
    Rays primary, shadow, diffuse;
    const glm::dvec3 light = uploaded_.scene().lights[0].position - task_.camera.pose.eye;
    test::Random random(1);
    for (int i = 0; i < side * side; ++i) {
      const glm::ivec2 pixel(i % side, i / side);
      const CameraRay ray = camera_ray(task_.camera, glm::dvec2(pixel) + 0.5);
      primary.add(pixel, {}, ray.direction, ray.t_min, ray.t_max);
      const glm::dvec3 normal = seen.normal.at(pixel.x, side - 1 - pixel.y);
      if (normal == glm::dvec3(0)) continue;
      const double t = seen.depth.at(pixel.x, side - 1 - pixel.y) /
                       -glm::dot(ray.direction, task_.camera.pose.world_from_view[2]);
      const glm::dvec3 point = t * ray.direction + 1e-6 * (t + size_) * normal;
      if (glm::dot(light - point, normal) > 0) shadow.add(pixel, point, light - point, 0, 1);
      diffuse.add(pixel, point, glm::normalize(normal + random.direction()), 0, 1e30);
    }
    race_nearest("primary", primary, [&] { trace(false); });
    race_shadows(shadow);
    queue(diffuse);
    race_nearest("diffuse", diffuse, [&] { trace(true); });
  }

 private:
  struct Rays {
    std::vector<glm::ivec2> pixels;
    std::vector<RTCRay> rays;

    void add(glm::ivec2 pixel, glm::dvec3 origin, glm::dvec3 direction, double t_min,
             double t_max) {
      pixels.push_back(pixel);
      rays.push_back(
          peer_ray(origin, direction, static_cast<float>(t_min), static_cast<float>(t_max)));
    }
  };

  // As shade.comp would leave them.
  void queue(const Rays& rays) {
    const auto count = static_cast<glm::uint>(rays.rays.size());
    std::vector<gpu::PendingRay> pending(side * side);
    std::vector<glm::uint> entries{(count + gpu::GROUP_SIZE - 1) / gpu::GROUP_SIZE, 1, 1, count};
    for (glm::uint i = 0; i < count; ++i) {
      const RTCRay& ray = rays.rays[i];
      const glm::ivec2 pixel = rays.pixels[i];
      pending[pixel.y * side + pixel.x] = {.origin = {ray.org_x, ray.org_y, ray.org_z},
                                           .direction = {ray.dir_x, ray.dir_y, ray.dir_z},
                                           .t_max = ray.tfar,
                                           .bounces = 1,
                                           .crossed_instance = gpu::NOTHING,
                                           .crossed_triangle = gpu::NOTHING};
      entries.push_back(pixel.x | pixel.y << 12 | 1 << 24);
    }
    pending_ = {GL_RGBA32UI, gpu::RAY_TEXELS * pending.size()};
    pending_.buffer().write(pending);
    queue_ = gl::Buffer(entries);
  }

  void trace(bool queued) {
    GpuScene& gpu_scene = uploaded_.gpu_scene();
    const gpu::Pass pass = gpu_scene.prepare(task_);
    gpu_scene.set_pass(pass);
    hits_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    const gl::Program& program =
        gpu_scene.program({"whitted/trace.comp"}, task_.settings, {{"QUEUED", queued}});
    if (queued) {
      pending_.bind_image(gpu::IMAGE_RAYS, GL_READ_WRITE);
      queue_.bind_storage(gpu::STORAGE_QUEUE_IN);
    }
    queued ? program.dispatch(queue_) : program.dispatch(band_groups(pass));
    gpu_scene.finish();
  }

  void race_nearest(const char* kind, const Rays& rays, const Work& ours) {
    std::vector<float> theirs;
    const auto seconds = median_seconds({ours, [&] { peer_.trace(rays.rays, false, theirs); }});
    const auto hits = read_back<glm::uvec4>(hits_, GL_RGBA_INTEGER, GL_UNSIGNED_INT);
    int differing = 0;
    for (std::size_t i = 0; i < theirs.size(); ++i) {
      const glm::uvec4 hit = hits.at(rays.pixels[i].x, side - 1 - rays.pixels[i].y);
      differing += hit.x == gpu::NOTHING
                       ? theirs[i] >= 0
                       : std::abs(std::bit_cast<float>(hit.z) - theirs[i]) > 1e-4 * size_;
    }
    report(kind, theirs.size(), seconds[0], seconds[1], differing);
  }

  // Shadow rays are traced inside shade.comp, so their time is what --no-shadows saves.
  void race_shadows(const Rays& rays) {
    const auto picture = [&](bool shadows) {
      TileTask task = task_;
      task.settings.shadows = shadows;
      Film film(uploaded_.gpu_scene(), task);
      while (!film.finished()) film.step();
    };
    std::vector<float> theirs;
    const auto seconds = median_seconds({[&] { picture(true); }, [&] { picture(false); },
                                         [&] { peer_.trace(rays.rays, true, theirs); }});
    const Image<glm::vec4> light = uploaded_.radiance(task_.settings);
    int differing = 0;
    for (std::size_t i = 0; i < theirs.size(); ++i) {
      differing +=
          (light.at(rays.pixels[i].x, side - 1 - rays.pixels[i].y).r > 0) != (theirs[i] < 0);
    }
    report("shadow", theirs.size(), (seconds[0] - seconds[1]) / light_copies, seconds[2],
           differing);
  }

  void report(const char* kind, std::size_t count, double ours, double theirs,
              int differing) const {
    const double millions = static_cast<double>(count) / 1e6;
    print_row("{} | {} | {:.2f} | {:.1f} | {:.1f} | {:.2f} | {}", name_, kind, millions,
              millions / ours, millions / theirs, theirs / ours, differing);
    // A fast wrong kernel must not pass. Rays that graze an outline may go either way.
    CHECK(differing < count / 1000);
  }

  std::string name_;
  test::UploadedScene uploaded_;
  TileTask task_;
  Peer peer_;
  gl::Texture hits_;
  double size_;
  gl::BufferTexture pending_;
  gl::Buffer queue_;
};

}  // namespace

TEST_CASE("rays") {
  print_heading("Rays at 1024 x 1024, in millions a second, beside Embree",
                {"Scene", "Rays", "Millions", "rayster", "Embree", "Ratio", "Rays that differ"});
  RayRace("bunny", test::scene_from_file(test::bunny_file)).run();
  RayRace("engine", test::scene_from_file(engine_file)).run();
  RayRace("interior", interior()).run();
  RayRace("field", field(10'000)).run();
}

}  // namespace rayster::bench
