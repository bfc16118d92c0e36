#include "fuzz/depth_targets.hpp"

#include <nlohmann/json.hpp>

#include "fuzz/promises.hpp"
#include "io/mesh/mesh_samples.hpp"
#include "rayster/diagnose/report.hpp"
#include "rayster/image/decode.hpp"
#include "support/encode.hpp"

namespace rayster::test {

namespace {

template <typename... Numbers>
std::string little_endian(Numbers... numbers) {
  return number_bytes(std::endian::little, numbers...);
}

// One uncompressed strip of 2 x 2 pixels.
std::string depth_tiff(std::uint32_t bits, std::uint32_t format, std::uint32_t channels) {
  const std::uint32_t length = 4 * channels * bits / 8;
  const std::vector<std::pair<std::uint16_t, std::uint32_t>> tags{
      {256, 2}, {257, 2},        {258, bits}, {259, 1},      {262, channels == 1 ? 1 : 2},
      {273, 8}, {277, channels}, {278, 2},    {279, length}, {339, format}};
  std::string bytes = "II" + little_endian(std::uint16_t{42}, 8 + length) +
                      std::string(length, '@') +
                      little_endian(static_cast<std::uint16_t>(tags.size()));
  for (const auto& [tag, value] : tags) bytes += little_endian(tag, std::uint16_t{4}, 1, value);
  return bytes + little_endian(0);
}

// Three sides of a corner, and a loose triangle before it.
SceneData corner_scene() {
  SceneData scene{.instances = {{.mesh = 0, .id = 1}, {.mesh = 1, .id = 2}}, .materials = {{}}};
  scene.meshes = {{.positions = {{-1, -1, -2}, {4, -1, 0}, {-3, 4, -2}, {-3, -1, 3}},
                   .triangles = {{0, 1, 2}, {0, 2, 3}, {0, 3, 1}},
                   .materials = {0, 0, 0}},
                  {.positions = {{0, 0, 0}, {0, 1, 0.5F}, {1, 0, 0}},
                   .triangles = {{0, 1, 2}},
                   .materials = {0}}};
  return scene;
}

// Moeller and Trumbore (1997). Each mesh is its own instance, unmoved.
std::pair<Hit, TriangleId> nearest_in(const SceneData& scene, const Ray& ray) {
  std::pair<Hit, TriangleId> nearest;
  for (std::uint32_t m = 0; m < scene.meshes.size(); ++m) {
    const Mesh& mesh = scene.meshes[m];
    for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
      const auto corner = [&](int k) { return glm::dvec3(mesh.positions[mesh.triangles[i][k]]); };
      const glm::dvec3 a = corner(1) - corner(0), b = corner(2) - corner(0);
      const glm::dvec3 at =
          glm::inverse(glm::dmat3(a, b, -ray.direction)) * (ray.origin - corner(0));
      if (at.x >= 0 && at.y >= 0 && at.x + at.y <= 1 && at.z >= ray.t_min &&
          at.z < std::min(ray.t_max, nearest.first.t)) {
        nearest = {{.t = at.z, .normal = glm::normalize(glm::cross(a, b))}, {m, i}};
      }
    }
  }
  return nearest;
}

diagnosis::Reference traced_corner(const diagnosis::CameraModel& camera) {
  static const SceneData scene = corner_scene();
  diagnosis::Reference reference{&scene, camera, Image<float>(camera.size()),
                                 Image<TriangleId>(camera.size(), {})};
  const Pose& pose = camera.source().pose;
  for (int y = 0; y < camera.size().y; ++y) {
    for (int x = 0; x < camera.size().x; ++x) {
      const diagnosis::ViewRay ray = camera.ray_through({x, y});
      const auto [hit, id] = nearest_in(
          scene, {pose.eye + pose.world_from_view * ray.origin,
                  pose.world_from_view * ray.direction, ray.depth_at(1), ray.depth_at(0)});
      reference.triangles.at(x, y) = id;
      reference.depth.at(x, y) = id ? static_cast<float>(hit.t) : 0;
    }
  }
  return reference;
}

SceneCamera corner_camera() {
  return {.pose = look_at({0.5, 0.7, 3}, {0, 0, 0}, {0, 1, 0}), .lens = Perspective{1, 0.1, 20}};
}

}  // namespace

Seeds depth_png_seeds() {
  Image<Rgba8> packed({4, 4}, Rgba8(200, 3, 9, 0));
  packed.at(1, 1) = {200, 7, 250, 16};
  return {encode_png16(Image<std::uint16_t>({3, 2}, 1500)),
          encode_png16(Image<std::uint8_t>({2, 2}, 9)), encode_png16(packed)};
}

Seeds depth_exr_seeds() {
  return {encode_exr(Image<float>({3, 2}, 1.5F), "Z"), encode_exr(Image<glm::vec3>({2, 2}), "RGB")};
}

Seeds depth_tiff_seeds() {
#ifdef RAYSTER_HAS_TIFF
  return {depth_tiff(32, 3, 1), depth_tiff(16, 1, 1), depth_tiff(8, 1, 3)};
#else
  return npy_seeds();
#endif
}

// A ZIP archive that stores one array.
Seeds npz_seeds() {
#ifdef RAYSTER_HAS_ZIP
  const std::string array = npy_seeds()[0], name = "depth.npy";
  std::uint32_t crc = ~0U;
  for (const unsigned char byte : array) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * 0xedb88320U;
  }
  const auto size = static_cast<std::uint32_t>(array.size());
  const std::string entry = little_endian(20, 0, std::uint16_t{33}, ~crc, size, size, 9);
  const std::string local = "PK\3\4" + entry + name + array;
  const std::string central =
      "PK\1\2" + little_endian(std::uint16_t{20}) + entry + std::string(14, '\0') + name;
  return {local + central + "PK\5\6" +
          little_endian(0, 0x10001, static_cast<std::uint32_t>(central.size()),
                        static_cast<std::uint32_t>(local.size()), std::uint16_t{0})};
#else
  return npy_seeds();
#endif
}

void fuzz_diagnosis(const Path& path) {
  ScalarImage image = decode_depth_image(read_file(path), "depth");
  if (image.values.pixels.size() > 400) return;
  const DepthMap map{std::move(image.values), image.type, image.unit};
  const SceneData scene = corner_scene();
  const auto cast = [&](std::span<const Ray> rays) {
    std::vector<Hit> hits;
    for (const Ray& ray : rays) hits.push_back(nearest_in(scene, ray).first);
    return hits;
  };
  diagnosis::Diagnosis found = diagnosis::diagnose(map, corner_camera(), {traced_corner, cast}, {});
  diagnosis::write_text_and_json(found, "");
  const MatchReport& report = found.report;
  promise(report.agree + report.edge + report.unexplained == map.values.pixels.size(),
          "each pixel has a class");
  promise(report.matches() == report.causes.empty(), "a mismatch has a cause, and a match none");
  promise(nlohmann::json::accept(report.json), "the report is JSON");
}

Seeds diagnosis_seeds() {
  Image<float> depth = traced_corner({corner_camera(), {12, 9}}).depth;
  Seeds seeds{encode_npy(depth), encode_npy({depth, [](float d) { return 9 / d; }})};
  flip_rows(depth);
  seeds.push_back(
      encode_npy({depth, [](float d) { return static_cast<std::uint16_t>(1000 * d); }}));
  return seeds;
}

}  // namespace rayster::test
