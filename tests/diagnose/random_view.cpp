#include "diagnose/random_view.hpp"

#include <map>

#include <fmt/format.h>
#include <glm/gtc/matrix_transform.hpp>

namespace rayster::test {

namespace {

// The room lies about the origin, and the cluster near it, so that most wrong poses see something.
SceneData random_scene(Random& random, bool room) {
  std::string objects;
  for (int i = 0; i < (room ? 14 : 6); ++i) {
    const glm::dvec3 at = room ? random.direction() * glm::dvec3(3.2, 1.8, 3.2) : random.point(0.6);
    const glm::dvec3 turn = random.point(90), scale = 0.75 + random.point(0.35);
    // A plane stands for the open surfaces, whose backs can be seen.
    objects += fmt::format(
        R"({{"shape": "{}", "rotate": [{}, {}, {}], "scale": [{}, {}, {}], "translate": [{}, {}, {}]}},)",
        std::array{"box", "sphere", "plane"}.at(i % 3), turn.x, turn.y, turn.z, scale.x, scale.y,
        scale.z, at.x, at.y, at.z);
  }
  objects += R"({"shape": "box", "scale": [8.2, 4.7, 7.6], "translate": [0.3, 0.2, -0.1]})";
  SceneData scene = scene_from_json(R"({"objects": [)" + objects + "]}");
  Mesh walls = scene.meshes[scene.instances.back().mesh];
  for (glm::uvec3& triangle : walls.triangles) std::swap(triangle.y, triangle.z);  // facing inwards
  scene.instances.back().mesh = static_cast<std::uint32_t>(scene.meshes.size());
  scene.meshes.push_back(std::move(walls));
  if (!room) scene.instances.pop_back();
  return scene;
}

bool is_seen_from_behind(const SceneData& scene, TriangleId id, const glm::dvec3& direction) {
  const Instance& instance = scene.instances[id.instance];
  const Mesh& mesh = scene.meshes[instance.mesh];
  const auto corner = [&](int i) {
    return glm::dvec3(instance.world_from_object *
                      glm::dvec4(mesh.positions[mesh.triangles[id.triangle][i]], 1));
  };
  return glm::dot(glm::cross(corner(1) - corner(0), corner(2) - corner(0)), direction) > 0;
}

}  // namespace

RandomView::RandomView(int seed) : random_(seed) {
  const bool room = seed % 2 == 0;
  subject_ = std::make_unique<Subject>("random", random_scene(random_, room), HandCamera{});
  size_ = {random_.integer(72, 112), random_.integer(56, 80)};
  const glm::dvec3 away = glm::normalize(random_.direction() * glm::dvec3(1, 0.4, 1));
  const glm::dvec3 eye = away * (room ? random_.uniform(0.5, 1.1) : random_.uniform(3, 4));
  const glm::dvec3 up = glm::dvec3(0, 1, 0) + random_.point(0.15);
  right_.world_from_camera = glm::inverse(glm::lookAt(eye, random_.point(0.2), up)) *
                             glm::scale(glm::dmat4(1), {1, -1, -1});
  right_.focal =
      glm::dvec2(size_.x * (room ? random_.uniform(0.6, 0.9) : random_.uniform(0.9, 1.3)));
  right_.center = glm::dvec2(size_) / 2.0;
  if (seed % 4 < 2) right_.center += glm::dvec2(random_.point(3));
  meant = {.pose = pose_from_world_from_view(right_.world_from_camera, Axes::opencv),
           .lens = Intrinsics{right_.focal.x, right_.focal.y, right_.center.x, right_.center.y,
                              size_.x, size_.y, right_.z_near, right_.z_far, 0, 0.5}};
}

std::optional<Embree::Hit> RandomView::trace(const Embree& embree, const Recipe& recipe,
                                             glm::dvec2 position) const {
  const glm::dvec3 direction =
      recipe.world_from_camera * glm::dvec4((position - recipe.center) / recipe.focal, 1, 0);
  for (double from = recipe.z_near;;) {
    const auto hit = embree.trace(recipe.world_from_camera[3], direction, from, recipe.z_far);
    if (!hit || (hit->id.instance != recipe.hidden &&
                 !(recipe.cull && is_seen_from_behind(data(), hit->id, direction)))) {
      return hit;
    }
    from = hit->t * (1 + 1e-6);
  }
}

std::uint32_t RandomView::largest_object() const {
  std::map<std::uint32_t, int> counts;
  for (int i = 0; i < 400; ++i) {
    const auto hit =
        trace(subject_->embree(), right_, glm::dvec2(i % 20, i / 20) / 20.0 * glm::dvec2(size_));
    if (hit) counts[hit->id.instance] += hit->id.instance < 14 ? 1 : 0;
  }
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })
      ->first;
}

Image<double> RandomView::render_with(const Embree& embree, const Recipe& recipe) const {
  Image<double> image(size_);
  const int side = recipe.supersample ? 2 : 1;
  for (int y = 0; y < side * size_.y; ++y) {
    for (int x = 0; x < side * size_.x; ++x) {
      const glm::dvec2 position = (glm::dvec2(x, y) + 0.5) / (1.0 * side);
      const auto hit = trace(embree, recipe, position);
      if (!hit) continue;
      const double stretch = glm::length(glm::dvec3((position - recipe.center) / recipe.focal, 1));
      image.at(x / side, y / side) +=
          (recipe.store ? recipe.store(hit->t, stretch) : hit->t) / (side * side);
    }
  }
  for (const auto& step : recipe.steps) step(image);
  return image;
}

Image<double> RandomView::render(const Recipe& recipe) const {
  return render_with(subject_->embree(), recipe);
}

Image<double> RandomView::render_snapped(const Recipe& recipe) const {
  SceneData scene = data();
  for (Instance& instance : scene.instances) {
    Mesh mesh = scene.meshes[instance.mesh];
    const glm::dmat4 camera_from_object =
        glm::inverse(recipe.world_from_camera) * instance.world_from_object;
    for (glm::vec3& position : mesh.positions) {
      const glm::dvec3 view = camera_from_object * glm::dvec4(position, 1);
      const glm::dvec2 screen =
          glm::round((glm::dvec2(view) / view.z * recipe.focal + recipe.center) * 16.0) / 16.0;
      position = recipe.world_from_camera *
                 glm::dvec4((screen - recipe.center) / recipe.focal * view.z, view.z, 1);
    }
    instance = {.mesh = static_cast<std::uint32_t>(scene.meshes.size())};
    scene.meshes.push_back(std::move(mesh));
  }
  // On that grid many edges pass through a pixel's centre, where a ray can slip between triangles.
  Recipe nudged = recipe;
  nudged.center += glm::dvec2(3e-4, 1e-4);
  return render_with(Embree(scene), nudged);
}

MatchReport RandomView::diagnosis(Image<double> values, const MatchSettings& settings,
                                  NumberType type, double scale) const {
  static Renderer renderer;
  for (double& value : values.pixels) value = static_cast<float>(value);
  return diagnose(renderer, subject_->scene(), meant, {std::move(values), type, scale}, settings);
}

}  // namespace rayster::test
