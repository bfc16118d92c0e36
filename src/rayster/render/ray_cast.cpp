#include "rayster/render/ray_cast.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rayster/base/parallel.hpp"

namespace rayster {
namespace {

constexpr int rays_in_a_row = 256;
constexpr int most_rays = 1 << 18;

// The origin is relative to the scene's centre, as the sum of two floats.
struct PackedRay {
  glm::vec3 origin{0};
  float t_min = 1;  // so that the default is not traced
  glm::vec3 direction{1};
  float t_max = 0;
  glm::vec3 origin_low{0};
  float unused = 0;
};

struct PackedHit {
  std::uint32_t instance, triangle;
  glm::vec2 barycentric;
  glm::vec3 normal;
  float t;
};

// The caller's t is (the packed ray's t + `shift`) * `scale`.
struct TimeChange {
  double shift = 0, scale = 1;
};

struct RayBuffers {
  gl::BufferTexture rays{GL_RGBA32UI, most_rays * sizeof(PackedRay) / 16};
  gl::BufferTexture hits{GL_RGBA32UI, most_rays * sizeof(PackedHit) / 16};
  std::vector<PackedRay> packed_rays;
  std::vector<PackedHit> packed_hits;
  std::vector<TimeChange> changes;
  std::vector<std::uint32_t> places;  // of each of the caller's rays, among the packed ones
};

// All that doubles can do better is done here: the direction is scaled by a power of two, which
// keeps its digits, and an origin that is far from the scene moves along its ray until it is near.
PackedRay packed(const Ray& ray, const glm::dvec3& center, double diagonal, TimeChange& change) {
  const double size = largest(glm::abs(ray.direction));
  const double sum = glm::dot(ray.origin * 0.0, ray.direction * 0.0);  // NaN unless all are finite
  if (sum != 0 || !std::isnormal(size) || !(ray.t_min <= ray.t_max)) return {};
  change = {.scale = std::ldexp(1.0, -std::ilogb(size))};
  const glm::dvec3 direction = ray.direction * change.scale;
  glm::dvec3 origin = ray.origin - center;

  const double length = glm::length(direction);
  if (largest(glm::abs(origin)) > 4 * diagonal) {
    change.shift = (-glm::dot(origin, direction) / length - diagonal) / length;
    for (int i = 0; i < 3; ++i) origin[i] = std::fma(change.shift, direction[i], origin[i]);
    if (!(largest(glm::abs(origin)) <= 4 * diagonal)) return {};
  }
  const double reach = 16 * diagonal;  // beyond all of the scene
  const double t_min = ray.t_min / change.scale - change.shift;
  const double t_max = ray.t_max / change.scale - change.shift;
  if (t_min > reach || t_max < -reach) return {};
  return {origin, static_cast<float>(std::max(t_min, -reach)), direction,
          static_cast<float>(std::min(t_max, reach)), rounding_error(origin)};
}

template <typename Work>
void for_each_ray(std::size_t count, Work work) {
  constexpr std::size_t run = 4096;
  parallel_for((count + run - 1) / run, [&](std::size_t part) {
    for (std::size_t i = part * run; i < std::min((part + 1) * run, count); ++i) work(i);
  });
}

constexpr int cells_across = 8;
constexpr int ray_bins = cells_across * cells_across * cells_across * 8;

// By where it passes the scene's centre, and by its direction's signs. Any number will do for NaN.
std::uint32_t bin_of(const Ray& ray, const Box& bounds) {
  const glm::dvec3 to_center = bounds.center() - ray.origin;
  const double nearest =
      glm::dot(to_center, ray.direction) / glm::dot(ray.direction, ray.direction);
  const double t = std::min(std::max(nearest, ray.t_min), ray.t_max);
  const glm::dvec3 place = (t * ray.direction - to_center) / bounds.extent() + 0.5;
  std::uint32_t bin = 0;
  for (int i = 0; i < 3; ++i) {
    const int cell = place[i] > 0 ? static_cast<int>(std::min(place[i], 0.999) * cells_across) : 0;
    bin = bin * cells_across + cell;
  }
  for (int i = 0; i < 3; ++i) bin = 2 * bin + int{ray.direction[i] < 0};
  return bin;
}

// Rays that run in lockstep wait for the slowest, so like goes with like. A counting sort keeps the
// order within a bin, and with it whatever coherence the caller's rays have.
void sort_for_coherence(std::span<const Ray> rays, const Box& bounds,
                        std::vector<std::uint32_t>& places) {
  places.resize(rays.size());
  for_each_ray(rays.size(), [&](std::size_t i) { places[i] = bin_of(rays[i], bounds); });
  std::vector<std::uint32_t> next(ray_bins);
  for (const std::uint32_t bin : places) ++next[bin];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  for (std::uint32_t& place : places) place = next[place]++;
}

}  // namespace

RayCastJob::RayCastJob(GpuScene& gpu_scene, const Box& bounds, std::span<const Ray> rays,
                       bool any_hit, Report report)
    : gpu_scene_(gpu_scene),
      bounds_(bounds),
      rays_(rays),
      any_hit_(any_hit),
      report_(std::move(report)),
      bands_({rays_in_a_row, 1 << 30}, 1 << 14, most_rays),
      done_(bounds.empty() ? rays.size() : 0) {
  bands_.relax();
}

void RayCastJob::step() {
  if (finished()) return;
  const glm::ivec2 rows = bands_.begin();
  const std::span<const Ray> rays = rays_.subspan(
      done_, std::min<std::size_t>((rows.y - rows.x) * rays_in_a_row, rays_.size() - done_));
  const auto count = static_cast<int>(rays.size());

  auto& buffers = gpu_scene_.kept<RayBuffers>();
  buffers.packed_rays.resize(count);
  buffers.packed_hits.resize(count);
  buffers.changes.resize(count);
  const glm::dvec3 center = bounds_.center();
  const double diagonal = glm::length(bounds_.extent());
  sort_for_coherence(rays, bounds_, buffers.places);
  for_each_ray(count, [&](std::size_t i) {
    buffers.packed_rays[buffers.places[i]] = packed(rays[i], center, diagonal, buffers.changes[i]);
  });
  buffers.rays.buffer().write(buffers.packed_rays);

  gpu_scene_.bind(center);
  gpu_scene_.set_pass({.tile_size = {count, 1}, .two = 2});
  buffers.rays.bind_image(gpu::IMAGE_RAYS, GL_READ_ONLY);
  buffers.hits.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  gpu_scene_.program({"output/cast.comp"}, {}, {{"ANY_HIT", any_hit_}})
      .dispatch({(count + gpu::GROUP_SIZE - 1) / gpu::GROUP_SIZE, 1});
  gpu_scene_.check();
  bands_.end();
  buffers.hits.buffer().read_bytes(buffers.packed_hits.data(), count * sizeof(PackedHit));
  gpu_scene_.finish_checks();

  const SceneData& scene = gpu_scene_.scene();
  for_each_ray(count, [&](std::size_t i) {
    const PackedHit& hit = buffers.packed_hits[buffers.places[i]];
    const TriangleId id = gpu_scene_.instances().identify(hit.instance, hit.triangle);
    if (!id) return;
    const double t = (hit.t + buffers.changes[i].shift) * buffers.changes[i].scale;
    report_(done_ + i,
            {std::clamp(t, rays[i].t_min, rays[i].t_max), scene.instances[id.instance].id,
             face_index(scene, id), hit.barycentric, hit.normal});
  });
  done_ += rays.size();
}

}  // namespace rayster
