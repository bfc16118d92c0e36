// How time and memory grow with triangles, instances and pixels.
#include <fstream>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "process.hpp"
#include "rayster/io/cameras/camera_writer.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"
#include "timing.hpp"
#include "workloads.hpp"

namespace rayster::bench {

namespace {

void write_ply(const Mesh& mesh, const Path& path) {
  std::ofstream out(path, std::ios::binary);
  out << "ply\nformat binary_little_endian 1.0\nelement vertex " << mesh.positions.size()
      << "\nproperty float x\nproperty float y\nproperty float z\nelement face "
      << mesh.triangles.size() << "\nproperty list uchar uint vertex_indices\nend_header\n";
  out.write(reinterpret_cast<const char*>(mesh.positions.data()), std::ssize(mesh.positions) * 12);
  for (const glm::uvec3& triangle : mesh.triangles) {
    out.put(3).write(reinterpret_cast<const char*>(&triangle), sizeof(triangle));
  }
}

std::string strewn_shapes(int count) {
  test::Random random(1);
  std::vector<std::string> objects;
  for (int i = 0; i < count; ++i) {
    const glm::dvec3 place = random.point(std::cbrt(count));
    objects.push_back(
        fmt::format(R"({{"shape": "{}", "translate": [{}, {}, {}], "rotate": [{}, 0, 0]}})",
                    i % 2 == 0 ? "box" : "cone", place.x, place.y, place.z, i));
  }
  return fmt::format(R"({{"objects": [{}]}})", fmt::join(objects, ",\n"));
}

void measure(const std::string& title, const test::Folder& folder, const std::string& file,
             const std::string& flags) {
  // A process of its own, since this one's heap would hold a small scene and not a large one.
  const double load = run_process(folder, "rayster info " + file).seconds;
  const std::string task = fmt::format("{} {} --size 1024x1024", file, flags);
  run_process(folder, "rayster match " + task);  // which fails unless every pixel is explained
  const std::string render = fmt::format("rayster render {} --spp 1 --no-shadows", task);
  if (load < 2) run_process(folder, render);  // for the shader cache, where that matters
  const Cost cost = run_process(folder, render);
  print_row("{} | {:.2f} s | {:.2f} s | {:.0f} MiB", title, load, cost.seconds, cost.mebibytes);
}

}  // namespace

TEST_CASE("scale") {
  print_heading("From a file to a PNG of 1024 x 1024 at one sample, without shadows",
                {"Scene", "Load", "Whole process", "Memory"});
  const test::Folder folder;
  for (const std::size_t triangles : {100'000, 1'000'000, 10'000'000, 50'000'000}) {
    {
      const SceneData scene = terrain(triangles);
      write_ply(scene.meshes[0], folder / "hills.ply");
      folder.write("camera.json", encode_camera(scene.cameras[0]));
    }
    measure(fmt::format("{:g} million triangles", static_cast<double>(triangles) / 1e6), folder,
            "hills.ply", "--camera camera.json");
  }
  folder.write("shapes.json", strewn_shapes(100'000));
  measure("100,000 instances", folder, "shapes.json", "");

  const Cost cost = run_process(
      folder,
      fmt::format("rayster render {} --size 16384x16384 --spp 1 --no-shadows", test::bunny_file));
  print_row("The bunny at 16,384 x 16,384 | | {:.0f} s | {:.0f} MiB", cost.seconds, cost.mebibytes);
}

}  // namespace rayster::bench
