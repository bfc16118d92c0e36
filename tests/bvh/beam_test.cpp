// Beams find just what single rays find: the same bytes, ties included.
#include <algorithm>

#include <doctest/doctest.h>
#include <glm/ext/matrix_transform.hpp>

#include "rayster/render/primary_rays.hpp"
#include "rayster/scene/shapes.hpp"
#include "support/random_cameras.hpp"
#include "support/scenes.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

// A grid whose edges pass through the pixel centres of a frontal camera, with a part of it twice
// over, and loose triangles from slivers to walls, some with a twin on their back.
Mesh awkward_mesh(Random& random) {
  constexpr std::uint32_t side = 9;
  Mesh mesh;
  for (std::uint32_t i = 0; i < side * side; ++i) {
    mesh.positions.emplace_back(glm::vec2(i % side, i / side) / 4.0F - 1.0F, 0);
    if (i % side == 0 || i < side) continue;
    for (std::uint32_t copy = 0; copy < (i < 3 * side ? 2U : 1U); ++copy) {
      mesh.triangles.emplace_back(i, i - 1, i - side);
      mesh.triangles.emplace_back(i - 1, i - side - 1, i - side);
    }
  }
  for (int i = 0; i < 100; ++i) {
    const auto first = static_cast<std::uint32_t>(mesh.positions.size());
    const glm::dvec3 corner = random.point();
    mesh.positions.emplace_back(corner);
    for (int k = 0; k < 2; ++k) {
      mesh.positions.emplace_back(corner + random.point(random.log_uniform(1e-3, 1)));
    }
    mesh.triangles.emplace_back(first, first + 1, first + 2);
    if (i % 4 == 0) mesh.triangles.emplace_back(first + 1, first, first + 2);
  }
  mesh.materials.resize(mesh.triangles.size());
  return mesh;
}

SceneData one_awkward_mesh(Random& random) {
  SceneData scene{.meshes = {awkward_mesh(random)}, .materials = {default_material()}};
  scene.instances.emplace_back();
  return scene;
}

// The first two coincide. The others are turned, stretched and mirrored.
SceneData awkward_instances(Random& random) {
  SceneData scene = one_awkward_mesh(random);
  scene.meshes.push_back(make_shape(Shape::box, 0));
  scene.instances.resize(3);
  for (std::size_t i = 1; i < 3; ++i) {
    scene.instances[i] = {1, glm::translate(glm::dmat4(1), {1, 0, 0})};
  }
  for (std::uint32_t i = 0; i < 8; ++i) {
    const glm::dmat4 turned = glm::rotate(glm::translate(glm::dmat4(1), random.point(2)),
                                          random.uniform(0, 6), random.direction());
    const glm::dvec3 size(random.uniform(0.3, 1), random.uniform(0.3, 1), i % 3 == 0 ? -1 : 1);
    scene.instances.push_back({i % 2, glm::scale(turned, size)});
  }
  return scene;
}

// At 32 pixels to the unit and an odd size, every eighth row and column runs along the grid's
// edges.
Pose frontal() {
  return look_at({0, 0, 4}, {0, 0, 0}, {0, 1, 0});
}

struct Tally {
  bool wide_links = false;  // the stack that only the largest scenes get
  int differing = 0, covered = 0, left = 0;

  void compare(UploadedScene& uploaded, const SceneCamera& camera, const RenderSettings& settings) {
    GpuScene& gpu_scene = uploaded.gpu_scene();
    auto& primary = gpu_scene.kept<PrimaryRays>();
    const TileTask task(camera, settings, {{0, 0}, settings.size});
    const auto hits_of = [&](Traversal traversal) {
      const gl::Texture hits(GL_RGBA32UI, settings.size);
      const gpu::Pass pass = gpu_scene.prepare(task);
      gpu_scene.set_pass(pass);
      primary.force(traversal);
      primary.trace(gpu_scene, task, pass, hits, {{"AOV_PASS", 1}, {"WIDE_LINKS", wide_links}});
      gpu_scene.check();
      gpu_scene.finish_checks();
      return read_back<glm::uvec4>(hits, GL_RGBA_INTEGER, GL_UNSIGNED_INT).pixels;
    };
    const auto by_rays = hits_of(Traversal::rays), by_beams = hits_of(Traversal::beams);
    for (std::size_t i = 0; i < by_rays.size(); ++i) {
      differing += by_rays[i] != by_beams[i] ? 1 : 0;
      covered += by_rays[i].x != gpu::NOTHING ? 1 : 0;
    }
    left += primary.left_to_single_rays();
  }

  void compare_at_random(Random& random, UploadedScene& uploaded, LensKind kind,
                         RenderSettings settings) {
    for (int round = 0; round < 4; ++round) {
      const double distance = random.log_uniform(0.5, 8);
      settings.size = {random.integer(90, 150), random.integer(70, 110)};
      compare(uploaded,
              {.pose = random_pose(random, random.point(), distance),
               .lens = random_lens(random, kind, distance)},
              settings);
    }
  }

  // Beams must have done most of the work, and have handed some of it over.
  void check() const {
    CHECK(differing == 0);
    CHECK(left > 0);
    CHECK(left < covered * 3 / 4);
  }
};

}  // namespace

// The cases take turns with the methods of unprojection, since each is another shader to compile.
TEST_CASE("beams give the hits of single rays for every kind of camera") {
  Random random(1);
  UploadedScene uploaded(awkward_instances(random));
  Tally frusta, boxes{.wide_links = true};
  for (int index = 0; index < lens_kinds; ++index) {
    const auto kind = static_cast<LensKind>(index);
    if (kind == LensKind::box || kind == LensKind::centred_box || kind == LensKind::box_matrix) {
      boxes.compare_at_random(random, uploaded, kind, {.unprojection = Unprojection::inverse});
    } else {
      frusta.compare_at_random(random, uploaded, kind, {});
    }
  }
  boxes.compare(uploaded, {.pose = frontal(), .lens = OrthographicHeight{129.0 / 32, -1, 9}},
                {.size = {129, 129}, .unprojection = Unprojection::inverse});
  frusta.check();
  boxes.check();
}

TEST_CASE("beams give the hits of single rays on the edges and ties of a lone mesh") {
  Random random(2);
  UploadedScene uploaded(one_awkward_mesh(random));
  const RenderSettings settings{.size = {129, 129}, .unprojection = Unprojection::coefficients};
  Tally tally;
  tally.compare(uploaded, {.pose = frontal(), .lens = Perspective{2 * std::atan(129.0 / 256), 0.1}},
                settings);
  tally.compare_at_random(random, uploaded, LensKind::perspective, settings);
  tally.check();
}

TEST_CASE("beams follow a lens, and leave holes and culled faces to single rays") {
  Random random(3);
  SceneData scene = awkward_instances(random);
  scene.materials[0].double_sided = true;
  scene.instances[3].material = 2;
  Material& hole = scene.materials.emplace_back();
  hole.alpha_mode = AlphaMode::mask;
  hole.alpha = 0.2F;
  scene.materials.emplace_back().double_sided = false;
  scene.instances.back().material = 1;
  UploadedScene uploaded(std::move(scene));
  Tally tally;
  for (int round = 0; round < 3; ++round) {
    tally.compare(
        uploaded,
        {.pose = look_at(random.point(0.5) + glm::dvec3(0, 0, 2), random.point(), {0, 1, 0}),
         .lens = Intrinsics{.fx = 140,
                            .fy = 140,
                            .cx = 120,
                            .cy = 90,
                            .width = 240,
                            .height = 180,
                            .z_near = 0.01},
         .distortion = Distortion{DistortionModel::fisheye, {0.05, -0.01}}},
        {.size = {240, 180}, .unprojection = Unprojection::madd, .cull = true});
  }
  tally.check();
}

TEST_CASE("RAYSTER_TRAVERSAL chooses, and a picture with glass keeps its bytes") {
  const Folder folder;
  const std::string render = " rayster render $SCENES/showcase.json --size 150x90 --spp 2 ";
  REQUIRE(shell(folder, "RAYSTER_TRAVERSAL=rays" + render + "-o rays.npy").status == 0);
  REQUIRE(shell(folder, "RAYSTER_TRAVERSAL=beams" + render + "-o beams.npy").status == 0);
  CHECK((read_file(folder / "rays.npy") == read_file(folder / "beams.npy")));
  CHECK(shell(folder, "RAYSTER_TRAVERSAL=fast" + render).err.find("rays or beams") !=
        std::string::npos);
}

}  // namespace rayster::test
