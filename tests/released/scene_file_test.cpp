// Each key of a released scene file that no depth image shows still arrives.

#include <doctest/doctest.h>

#include "support/scenes.hpp"

namespace rayster::test {

TEST_CASE("a scene file of version 1 opens whole") {
  using glm::vec3;
  const SceneData scene = scene_from_file(project_file("tests/released/files/scene.json"));
  const Material& m = scene.materials.at(scene.instances.at(1).material.value());
  CHECK(
      std::vector{m.base_color, m.emission, m.specular_color, m.attenuation_color, m.sheen_color} ==
      std::vector<vec3>{
          {0.5, 0.25, 0.125}, {1, 2, 3}, {0.25, 0.5, 1}, {0.5, 0.75, 1}, {0.125, 0.25, 0.375}});
  CHECK(std::vector{m.metallic, m.roughness, m.specular, m.ior, m.transmission, m.thickness,
                    m.attenuation_distance, m.clearcoat, m.clearcoat_roughness, m.sheen_roughness,
                    m.alpha} ==
        std::vector<float>{0.25, 0.375, 0.75, 1.25, 0.125, 2, 4, 0.625, 0.0625, 0.875, 0.5});
  CHECK((m.double_sided && m.unlit && m.alpha_mode == AlphaMode::blend));
  CHECK(scene.materials.at(scene.instances.at(2).material.value()).metallic == 1);

  const Light &sun = scene.lights.at(0), &point = scene.lights.at(1), &spot = scene.lights.at(2);
  CHECK((sun.type == LightType::directional && sun.direction == vec3(0, -1, 0) &&
         sun.color == vec3(1, 0.5, 0.25) && sun.intensity == 2));
  CHECK((point.type == LightType::point && point.position == glm::dvec3(1, 2, 3) &&
         point.range == 8));
  CHECK((spot.type == LightType::spot && spot.inner_cone_angle == glm::radians(30.0F) &&
         spot.outer_cone_angle == glm::radians(60.0F)));
  CHECK((!scene.environment.map.empty() && scene.environment.color == vec3(0.5) &&
         scene.environment.rotation == glm::radians(90.0)));
}

}  // namespace rayster::test
