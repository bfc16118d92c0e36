// Khronos's sample models, and the depth that Blender finds in some of them.
#include <doctest/doctest.h>

#include "io/gltf/model.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

TEST_CASE("the rasterizer and the ray tracer match on every sample") {
  const std::vector<Path> files = gltf_files_below(reference_file("models/gltf"));
  CHECK(files.size() >= 33);
  for (const Path& file : files) {
    INFO(file.string());
    UploadedScene uploaded(load(file, 0.7).scene);
    const RenderSettings settings{.size = {160, 120}};
    const SceneCamera camera = uploaded.camera(settings.size);
    CHECK(unless_matching(render_both_views(uploaded.gpu_scene(), camera, settings), 20) == "");
  }
}

TEST_CASE("depth agrees with Blender's to 3e-4, but for a few pixels on edges") {
  for (const std::string name :
       {"BoxInterleaved", "MetalRoughSpheresNoTextures", "NegativeScaleTest", "OrientationTest",
        "SheenChair", "SimpleSparseAccessor", "ToyCar", "WaterBottle"}) {
    INFO(name);
    SceneData scene = load(gltf_files_below(reference_file("models/gltf/" + name)).at(0)).scene;
    scene.cameras = load_cameras(reference_file("models/depth/" + name + ".camera.json"));
    const Image<double> expected =
        decode_npy(read_file(reference_file("models/depth/" + name + ".depth.npy")), name).values;
    const Image<float> depth = UploadedScene(std::move(scene)).data({.size = expected.size}).depth;
    int covered = 0, different = 0;
    for (std::size_t i = 0; i < depth.pixels.size(); ++i) {
      covered += expected.pixels[i] > 0;
      different += !(std::abs(depth.pixels[i] - expected.pixels[i]) <= 3e-4 * expected.pixels[i]);
    }
    CHECK(covered > 100);
    CHECK(different <= 3);
  }
}

}  // namespace rayster::test
