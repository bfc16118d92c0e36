// Objects are added, moved, hidden, deformed and removed, and only what changed is built again.

#include <doctest/doctest.h>

#include "api/arrays.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "support/files.hpp"

namespace rayster::test {
namespace {

std::size_t blas_builds(Renderer& renderer, const Scene& scene) {
  return renderer.impl().with_upload(
      scene, [](GpuScene& uploaded) { return uploaded.meshes().blas_builds(); });
}

Hit hit_from_front(Renderer& renderer, const Scene& scene, double x, double y) {
  return renderer.cast_rays(scene, std::vector<Ray>{{{x, y, 5}, {0, 0, -1}}}).at(0);
}

void edit_at_random(Scene& scene, Random& random) {
  const std::vector<ObjectId> ids = scene.objects();
  const int kind = ids.size() < 2 ? 0 : random.integer(0, 6);
  const ObjectId id = ids.empty() ? 0 : ids[random.integer(0, static_cast<int>(ids.size()) - 1)];
  if (kind <= 1) {
    const Arrays arrays = confetti(random, random.integer(1, 300));
    MeshArrays mesh = arrays.view();
    mesh.material = Material{.base_color = glm::abs(random.point())};
    scene.add_mesh(mesh, {random_placement(random)});
  }
  if (kind == 2) scene.add_instance(id, {random_placement(random)});
  if (kind == 3) scene.set_world_from_object(id, random_placement(random));
  if (kind == 4) scene.set_visible(id, !scene.visible(id));
  if (kind == 5) scene.remove(id);
  if (kind == 6) {
    std::vector<glm::dvec3> vertices = scene.vertices(id);
    for (glm::dvec3& vertex : vertices) vertex += random.point(0.1);
    scene.set_vertices(id, vertices);
  }
}

}  // namespace

TEST_CASE("each edit shows, and builds only the BLAS of a mesh that is new or deformed") {
  Scene scene;
  Renderer renderer;
  CHECK(hit_from_front(renderer, scene, 0, 0).id == 0);
  const ObjectId first = scene.add_mesh(square().view());
  CHECK(hit_from_front(renderer, scene, 0.5, 0).t == 5);
  CHECK(blas_builds(renderer, scene) == 1);

  scene.set_world_from_object(first, moved_to({0, 0, 1}));
  CHECK(hit_from_front(renderer, scene, 0.5, 0).t == 4);
  const ObjectId twin = scene.add_instance(first, {moved_to({0, 0, 2})});
  CHECK(hit_from_front(renderer, scene, 0.5, 0).id == twin);
  scene.set_visible(twin, false);
  CHECK(hit_from_front(renderer, scene, 0.5, 0).id == first);
  CHECK(blas_builds(renderer, scene) == 1);

  Random random(1);
  const ObjectId other = scene.add_mesh(confetti(random, 500).view(), {moved_to({9, 0, 0})});
  CHECK(hit_from_front(renderer, scene, 0.5, 0).t ==
        4);  // though its BLAS has moved to new buffers
  CHECK(blas_builds(renderer, scene) == 2);

  Arrays raised = square();
  for (glm::dvec3& vertex : raised.vertices) vertex.z = 0.5;
  scene.set_vertices(first, raised.vertices);
  scene.set_visible(twin, true);
  scene.remove(first);
  CHECK(hit_from_front(renderer, scene, 0.5, 0).t == 2.5);
  CHECK(blas_builds(renderer, scene) == 3);
  CHECK(scene.objects() == std::vector{twin, other});
  CHECK(scene.add_instance(twin) == other + 1);
}

TEST_CASE("after any edits, a renderer shows what a new one shows of the scene's bytes") {
  Random random(2);
  Scene scene;
  Renderer renderer;
  const std::set outputs{Output::depth, Output::id, Output::triangle, Output::albedo};
  std::size_t covered = 0;
  for (int round = 0; round < 60; ++round) {
    for (int edits = random.integer(1, 3); edits > 0; --edits) edit_at_random(scene, random);
    const Frame ours = renderer.render(scene, front_camera(), outputs);
    const Frame fresh =
        Renderer().render(Scene::from_bytes(scene.to_bytes()), front_camera(), outputs);
    REQUIRE((ours.depth.pixels == fresh.depth.pixels && ours.id.pixels == fresh.id.pixels &&
             ours.triangle.pixels == fresh.triangle.pixels &&
             ours.albedo.pixels == fresh.albedo.pixels));
    covered += ours.id.pixels.size() - std::ranges::count(ours.id.pixels, 0U);
  }
  CHECK(covered > 60 * 100);
}

TEST_SUITE("no GL") {
  TEST_CASE("what removed objects held is used again") {
    Scene scene;
    const std::vector<Image<Rgba8>> images{Image<Rgba8>({2, 2})};
    const std::vector<glm::vec2> uvs(4, glm::vec2(0));
    const Arrays arrays = square();
    MeshArrays mesh = arrays.view();
    mesh.uvs = uvs;
    mesh.images = images;
    mesh.material.emplace().texture(TextureSlot::base_color) = Texture();
    for (int i = 0; i < 20; ++i) scene.remove(scene.add_mesh(mesh));
    const SceneData& data = scene.impl().data();
    CHECK(data.meshes.size() + data.materials.size() + data.images.size() == 3);
    CHECK(data.images[0].empty());
  }

  TEST_CASE("a file's objects have its placements, and are deformed one at a time") {
    const Folder folder;
    Scene scene(folder.write("scene.json", R"({"objects": [
        {"shape": "plane", "translate": [1, 2, 3], "name": "first"}, {"shape": "plane"}]})"));
    CHECK(scene.name(1) == "first");
    CHECK(scene.world_from_object(1) == moved_to({1, 2, 3}));
    const std::vector<glm::dvec3> flat = scene.vertices(1);
    CHECK(glm::abs(flat.at(0)) == glm::dvec3(0.5, 0, 0.5));
    const Scene before = scene;
    scene.set_vertices(1, square().vertices);
    CHECK(scene.vertices(1) == square().vertices);
    CHECK(scene.vertices(2) == flat);
    CHECK(before.vertices(1) == flat);
  }

  TEST_CASE("the studio lights a scene until something else does") {
    Scene scene;
    const auto has_studio = [&] { return !scene.impl().data().environment.map.empty(); };
    CHECK(has_studio());
    scene.add_file(project_file("scenes/models/house.obj"));  // its window glows
    CHECK(has_studio());
    const Arrays panel = square();
    const ObjectId area_light = scene.add_mesh({.vertices = panel.vertices,
                                                .faces = panel.faces,
                                                .material = Material{.emission = glm::vec3(1)}});
    CHECK(!has_studio());
    scene.remove(area_light);
    scene.remove(1);
    scene.set_lights({Light()});
    CHECK(!has_studio());
    scene.set_lights({});
    CHECK(has_studio());
    scene.set_environment({.color = glm::vec3(1)});
    scene.set_lights({});
    CHECK(!has_studio());
  }

  TEST_CASE("a bad argument is named, and changes nothing") {
    Scene scene;
    const ObjectId id = scene.add_mesh(square().view());
    const std::string before = scene.to_bytes();
    const auto refuses = [](const std::string& words, const std::function<void()>& call) {
      CHECK_THROWS_WITH_AS(call(), doctest::Contains(words.c_str()), InputError);
    };
    Arrays bad = square();
    bad.faces[1].y = 4;
    refuses("faces[1]: it names vertex 4", [&] { scene.add_mesh(bad.view()); });
    bad = square();
    bad.vertices[2].x = NAN;
    refuses("vertices[2]", [&] { scene.add_mesh(bad.view()); });
    refuses("vertices[2]", [&] { scene.set_vertices(id, bad.vertices); });
    bad.vertices.pop_back();
    refuses("the object has 4", [&] { scene.set_vertices(id, bad.vertices); });

    const Arrays good = square();
    const auto with = [&](const Material& material) {
      scene.add_mesh({.vertices = good.vertices, .faces = good.faces, .material = material});
    };
    refuses("roughness", [&] { with({.roughness = 2}); });
    refuses("names image 0", [&] { with({.textures = {Texture()}}); });
    refuses("no inverse", [&] {
      scene.set_world_from_object(id, glm::scale(glm::dmat4(1), {1, 0, 1}));
    });
    refuses("transposed", [&] { scene.add_instance(id, {glm::transpose(moved_to({1, 2, 3}))}); });
    refuses("world_from_object", [&] { scene.set_world_from_object(id, moved_to({NAN, 0, 0})); });
    refuses("no object 7", [&] { scene.remove(7); });
    refuses("intensity", [&] { scene.set_lights({{.intensity = -1}}); });
    refuses("color", [&] { scene.set_environment({.color = glm::vec3(NAN)}); });
    CHECK_THROWS_AS(scene.add_file("absent.obj"), MissingFileError);
    CHECK(scene.to_bytes() == before);

    std::string damaged = before;
    damaged[damaged.size() / 2] ^= 1;
    refuses("damaged", [&] { Scene::from_bytes(damaged); });
    refuses("no scene", [&] { Scene::from_bytes(""); });
  }
}

}  // namespace rayster::test
