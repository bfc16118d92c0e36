// Primary, shadow and diffuse rays through the shipped shaders, beside Embree on the same rays.
#include <bit>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "peer.hpp"
#include "rayster/render/film.hpp"
#include "rayster/render/primary_rays.hpp"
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
  if (scene.cameras.empty()) scene.cameras = {test::camera_framing(bounds(scene), 1)};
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
    race_primary(primary);
    race_shadows(shadow);
    queue(diffuse);
    race_diffuse(diffuse);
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
    std::vector<gpu::PendingRay> pending(2 * side * side);  // the first level is the sky's
    std::vector<glm::uint> entries{(count + gpu::GROUP_SIZE - 1) / gpu::GROUP_SIZE, 1, 1, count};
    for (glm::uint i = 0; i < count; ++i) {
      const RTCRay& ray = rays.rays[i];
      const glm::ivec2 pixel = rays.pixels[i];
      pending[(side + pixel.y) * side + pixel.x] = {.origin = {ray.org_x, ray.org_y, ray.org_z},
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

  // One sample of a picture with the default settings, which decide on the traversal.
  void trace_primary(std::optional<Traversal> traversal) {
    GpuScene& gpu_scene = uploaded_.gpu_scene();
    auto& primary = gpu_scene.kept<PrimaryRays>();
    const TileTask task(task_.source, {.size = {side, side}}, task_.tile);
    gpu::Pass pass = gpu_scene.prepare(task);
    primary.force(traversal);
    const int rows = rows_holding(primary.pixels_at_once(), side);
    for (int row = 0; row < side; row += rows) {
      pass.rows = {row, std::min(row + rows, side)};
      gpu_scene.set_pass(pass);
      primary.trace(gpu_scene, task, pass, hits_);
    }
    primary.force(std::nullopt);
    gpu_scene.check();
    gpu_scene.finish_checks();
  }

  void trace_queue() {
    GpuScene& gpu_scene = uploaded_.gpu_scene();
    gpu_scene.set_pass(gpu_scene.prepare(task_));
    hits_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    pending_.bind_image(gpu::IMAGE_RAYS, GL_READ_WRITE);
    queue_.bind_storage(gpu::STORAGE_QUEUE_IN);
    gpu_scene.program({"whitted/trace.comp"}, task_.settings, {{"QUEUED", 1}}).dispatch(queue_);
    gpu_scene.check();
    gpu_scene.finish_checks();
  }

  // Between `hits_` and Embree's t.
  int count_differing(const Rays& rays, const std::vector<float>& theirs) const {
    const auto hits = read_back<glm::uvec4>(hits_, GL_RGBA_INTEGER, GL_UNSIGNED_INT);
    int differing = 0;
    for (std::size_t i = 0; i < theirs.size(); ++i) {
      const glm::uvec4 hit = hits.at(rays.pixels[i].x, side - 1 - rays.pixels[i].y);
      differing += hit.x == gpu::NOTHING
                       ? theirs[i] >= 0
                       : std::abs(std::bit_cast<float>(hit.z) - theirs[i]) > 1e-4 * size_;
    }
    return differing;
  }

  void race_primary(const Rays& rays) {
    std::vector<float> singly, in_packets;
    const auto seconds =
        median_seconds({[&] { trace_primary(Traversal::rays); }, [&] { trace_primary({}); },
                        [&] { peer_.trace(rays.rays, false, singly); },
                        [&] { peer_.trace_packets(rays.rays, side, in_packets); }});
    const std::size_t count = rays.rays.size();
    report("primary", count, seconds[1], seconds[2], count_differing(rays, singly));
    report("primary, beside rtcIntersect16", count, seconds[1], seconds[3],
           count_differing(rays, in_packets));
    trace_primary(Traversal::rays);
    report("primary, without beams", count, seconds[0], seconds[2], count_differing(rays, singly));
  }

  void race_diffuse(const Rays& rays) {
    std::vector<float> theirs;
    const auto seconds =
        median_seconds({[&] { trace_queue(); }, [&] { peer_.trace(rays.rays, false, theirs); }});
    report("diffuse", theirs.size(), seconds[0], seconds[1], count_differing(rays, theirs));
  }

  // Shadow rays are traced inside shade.comp, so their time is what --no-shadows saves.
  void race_shadows(const Rays& rays) {
    const auto picture = [&](bool shadows) {
      TileTask task = task_;
      task.settings.shadows = shadows;
      uploaded_.gpu_scene().load_lighting();
      Film film(uploaded_.gpu_scene(), task);
      film.relax();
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
