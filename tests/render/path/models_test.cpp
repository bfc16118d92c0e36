// Real models, with their odd normals, slivers and textures.
#include <doctest/doctest.h>
#include <glm/gtc/matrix_transform.hpp>

#include "rayster/io/scene/environment_choice.hpp"
#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// Some of its texels, as they are. Uploading them all would take most of the test's time.
Image<Rgba8> thinned(const Image<Rgba8>& image) {
  const glm::ivec2 step = glm::max(image.size / 128, 1);
  Image<Rgba8> result(image.size / step);
  for (int y = 0; y < result.size.y; ++y) {
    for (int x = 0; x < result.size.x; ++x) result.at(x, y) = image.at(x * step.x, y * step.y);
  }
  return result;
}

void add_model(SceneData model, const glm::dvec3& shift, SceneData& scene) {
  for (Instance& instance : model.instances) {
    instance.mesh += scene.meshes.size();
    if (instance.material) *instance.material += scene.materials.size();
    instance.world_from_object[3] += glm::dvec4(shift, 0);
    scene.instances.push_back(instance);
  }
  for (Mesh& mesh : model.meshes) {
    for (std::uint32_t& material : mesh.materials) material += scene.materials.size();
    scene.meshes.push_back(std::move(mesh));
  }
  for (Material& material : model.materials) {
    for (std::optional<Texture>& texture : material.textures) {
      if (texture) texture->image += scene.images.size();
    }
    scene.materials.push_back(material);
  }
  for (Light& light : model.lights) {
    light.position += shift;
    scene.lights.push_back(light);
  }
  std::ranges::transform(model.images, std::back_inserter(scene.images), thinned);
}

}  // namespace

// The models stand far apart in one scene, since shaders made for each would take minutes.
TEST_CASE("no pixel of any sample model is NaN, infinite or negative") {
  ImportContext context;
  SceneData scene;
  scene.environment =
      load_environment(reference_file("models/environments/noon_grass_1k.hdr"), context);
  std::map<Path, Path> files;  // one for each model
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(reference_file("models/gltf"))) {
    const Path& path = entry.path();
    if (path.extension() != ".gltf" && path.extension() != ".glb") continue;
    Path& file = files[path.parent_path().parent_path()];
    file = std::max(file, path);
  }
  REQUIRE(files.size() >= 30);
  for (const auto& [folder, file] : files) {
    SceneData model = load_model(file, context);
    const Box box = bounds(model);
    const glm::dvec3 shift(1000 * scene.cameras.size(), 0, 0);
    scene.cameras.push_back(camera_framing({box.low + shift, box.high + shift}, 1));
    scene.cameras.back().name = folder.filename().string();
    add_model(std::move(model), shift, scene);
  }

  UploadedScene uploaded(std::move(scene));
  for (const SceneCamera& camera : uploaded.scene().cameras) {
    INFO(camera.name);
    const Image<glm::vec4> image = render_radiance(
        uploaded.gpu_scene(), camera,
        {.view = View::pathtrace, .size = {64, 64}, .samples = 4, .transparent = true});
    for (int channel = 0; channel < 4; ++channel) {
      const double mean = block_mean(image, channel).mean();
      CHECK((std::isfinite(mean) && mean > 0));
    }
    CHECK(std::ranges::none_of(image.pixels, [](const glm::vec4& pixel) {
      return pixel.r < 0 || pixel.g < 0 || pixel.b < 0;
    }));
  }
}

}  // namespace rayster::test
