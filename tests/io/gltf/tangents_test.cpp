// MikkTSpace's rules, each on a mesh small enough to work out by hand.
#include <doctest/doctest.h>

#include "io/gltf/model.hpp"

namespace rayster::test {

namespace {

// The square, smooth and normal-mapped, with these UVs. Its triangles are 0 1 2 and 0 2 3.
Model& bumpy(Model& model, const std::vector<float>& uvs) {
  return model.set("/P/attributes/TEXCOORD_0", model.add_accessor(2, uvs))
      .set("/P/attributes/NORMAL", model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}))
      .set("/M/normalTexture/index", model.add_texture(Image<Rgba8>({1, 1})));
}

const std::vector<float> upright_uvs{0, 1, 1, 1, 1, 0, 0, 0};

void check_corner_tangents(const Model& model, const std::vector<glm::vec4>& expected) {
  const Mesh mesh = model.scene().meshes.at(0);
  REQUIRE(3 * mesh.triangles.size() == expected.size());
  for (int corner = 0; corner < std::ssize(expected); ++corner) {
    CAPTURE(corner);
    const glm::vec4 tangent = mesh.tangents.at(mesh.triangles[corner / 3][corner % 3]);
    CHECK(glm::distance(tangent, expected[corner]) < 1e-6);  // a few floats' worth
  }
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("tangents are made only where a material needs them and the file has none") {
  Model model;
  check_corner_tangents(bumpy(model, upright_uvs), std::vector(6, glm::vec4(1, 0, 0, 1)));
  CHECK(model.erase("/M/normalTexture").scene().meshes.at(0).tangents.empty());
  model.set("/M/extensions/KHR_materials_anisotropy/anisotropyStrength", "0.5");
  check_corner_tangents(model, std::vector(6, glm::vec4(1, 0, 0, 1)));
  model.set("/P/attributes/TANGENT",
            model.add_accessor(4, {0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1}));
  check_corner_tangents(model, std::vector(6, glm::vec4(0, 1, 0, -1)));
}

TEST_CASE("tangents follow the normal map's own UV set and transform") {
  Model model;
  bumpy(model, upright_uvs)
      .set("/P/attributes/TEXCOORD_1", model.add_accessor(2, {0, 0, 0, 1, 1, 1, 1, 0}));
  model.set("/M/normalTexture/texCoord", 1);
  check_corner_tangents(model, std::vector(6, glm::vec4(0, 1, 0, 1)));
  model.set("/M/normalTexture/extensions/KHR_texture_transform/scale", "[-2, 1]");
  check_corner_tangents(model, std::vector(6, glm::vec4(0, -1, 0, -1)));
}

TEST_CASE("a vertex's tangent is its triangles', weighted by their angles, however it is indexed") {
  // The second triangle's u grows along (2, 1). At the origin the two triangles have 45 and 90
  // degrees, and at (1, 1) they have 90 and 45.
  const std::vector<float> positions{0, 0, 0, 2, 0, 0, 1, 1, 0, -1, 1, 0};
  const glm::vec3 first(1, 0, 0), second = glm::normalize(glm::vec3(2, 1, 0));
  const auto unit = [](glm::vec3 v) { return glm::vec4(glm::normalize(v), 1); };
  const glm::vec4 at_origin = unit(first + 2.0F * second), at_apex = unit(2.0F * first + second);
  const std::vector expected{at_origin, unit(first), at_apex, at_origin, at_apex, unit(second)};
  Model model;
  bumpy(model, {0, 0, 2, 0, 1, -1, -1, -3})
      .set("/P/attributes/POSITION", model.add_accessor(3, positions));
  check_corner_tangents(model, expected);

  model.erase("/P/indices")
      .set("/P/attributes/POSITION",
           model.add_accessor(3, {0, 0, 0, 2, 0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, -1, 1, 0}))
      .set("/P/attributes/NORMAL",
           model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}))
      .set("/P/attributes/TEXCOORD_0",
           model.add_accessor(2, {0, 0, 2, 0, 1, -1, 0, 0, 1, -1, -1, -3}));
  check_corner_tangents(model, expected);
}

TEST_CASE("a tangent lies in the plane of its vertex's normal") {
  Model model;
  bumpy(model, upright_uvs)
      .set("/P/attributes/NORMAL", model.add_accessor(3, {3, 0, 4, 3, 0, 4, 3, 0, 4, 3, 0, 4}));
  check_corner_tangents(model, std::vector(6, glm::vec4(0.8, 0, -0.6, 1)));
}

TEST_CASE("the seam of mirrored UVs splits its vertices, and moves no triangle") {
  Model model;
  bumpy(model, {0, 1, 1, 1, 1, 0, 1, 1});  // folded along the diagonal
  const glm::vec4 right(1, 0, 0, 1), up(0, 1, 0, -1);
  check_corner_tangents(model, {right, right, right, up, up, up});
  CHECK(model.scene().meshes.at(0).positions.size() == 6);
  CHECK(difference(corners_of(model.scene()), square()) == 0);
}

TEST_CASE("a triangle whose UVs have no area takes its neighbour's tangents") {
  Model model;
  const glm::vec4 right(1, 0, 0, 1);
  check_corner_tangents(bumpy(model, {0, 1, 1, 1, 1, 0, 1, 0}),
                        {right, right, right, right, right, glm::vec4(0)});
}

TEST_SUITE_END();

}  // namespace rayster::test
