#include "rayster/io/scene/scene_json.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <glm/ext/matrix_transform.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/scene/appearance_json.hpp"
#include "rayster/scene/environment.hpp"
#include "rayster/scene/shapes.hpp"

namespace rayster {

namespace {

constexpr int scene_version = 1;

// Quarter turns are exact, so that a wall turned by 90 degrees is as flat as the floor.
glm::dmat4 turn_about(int axis, double degrees) {
  const double angle = glm::radians(std::fmod(degrees, 360));
  glm::dvec2 turn(std::cos(angle), std::sin(angle));
  if (std::fmod(degrees, 90) == 0) turn = glm::round(turn);
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  glm::dmat4 matrix(1);
  matrix[u][u] = matrix[v][v] = turn.x;
  matrix[u][v] = turn.y;
  matrix[v][u] = -turn.y;
  return matrix;
}

glm::dmat4 read_object_matrix(const Json& json) {
  glm::dmat4 matrix = read_matrix(json);
  if (glm::distance(glm::transpose(matrix)[3], glm::dvec4(0, 0, 0, 1)) > 1e-5) {
    json.fail("the last row is not 0, 0, 0, 1: are rows and columns swapped?");
  }
  matrix = glm::dmat4(glm::dmat4x3(matrix));
  const glm::dmat3 inverse = absolute(glm::inverse(glm::dmat3(matrix)));
  if (!(glm::length(inverse * glm::dvec3(1)) <= limits::coordinate)) {
    json.fail("the matrix is singular, which leaves nothing to see");
  }
  return matrix;
}

glm::dmat4 read_placement(const Json& object) {
  if (const auto given = object.find("world_from_object")) {
    if (object.has("scale") || object.has("rotate") || object.has("translate")) {
      object.fail("give either world_from_object, or scale, rotate and translate");
    }
    return read_object_matrix(*given);
  }
  glm::dmat4 matrix(1);
  if (const auto scale = object.find("scale")) {
    const glm::dvec3 factors = scale->is_list() ? scale->vec3() : glm::dvec3(scale->number());
    if (largest(1.0 / glm::abs(factors)) > limits::coordinate) {
      scale->fail("a scale of 0 leaves nothing to see");
    }
    matrix = glm::scale(matrix, factors);
  }
  if (const auto rotate = object.find("rotate")) {
    const glm::dvec3 degrees = rotate->vec3();
    for (int axis = 0; axis < 3; ++axis) matrix = turn_about(axis, degrees[axis]) * matrix;
  }
  if (const auto translate = object.find("translate")) matrix[3] = {translate->vec3(), 1};
  return matrix;
}

// Adds the entries of `objects`. Each shape and each model file is stored once.
class ObjectReader {
 public:
  ObjectReader(SceneData& scene, Path folder, ImportContext& context)
      : scene_(scene), folder_(std::move(folder)), context_(context) {
    for (std::uint32_t i = 0; i < scene.materials.size(); ++i) named_[scene.materials[i].name] = i;
  }

  void add(const Json& object) {
    object.allow_keys(
        {"name", "shape", "mesh", "material", "translate", "rotate", "scale", "world_from_object"});
    const std::optional<Json> shape = object.find("shape");
    const std::optional<Json> mesh = object.find("mesh");
    if (shape.has_value() == mesh.has_value()) object.fail("give either shape or mesh");
    const Json source = object.at(shape ? "shape" : "mesh");
    const std::vector<Instance>& parts = shape ? shape_parts(source) : model_parts(source);
    if (scene_.instances.size() + parts.size() > limits::instances) {
      object.fail(fmt::format("a scene holds at most {} instances", limits::instances));
    }

    scene_.object_names.push_back(object.find("name").value_or(source).text());
    const glm::dmat4 placement = read_placement(object);
    scene_.object_placements.push_back(placement);
    const std::optional<std::uint32_t> material = material_of(object);
    for (Instance part : parts) {
      part.world_from_object = placement * part.world_from_object;
      part.id = static_cast<std::uint32_t>(scene_.object_names.size());
      if (material) part.material = material;
      scene_.instances.push_back(part);
    }
  }

 private:
  std::optional<std::uint32_t> material_of(const Json& object) {
    const std::optional<Json> material = object.find("material");
    if (!material) return std::nullopt;
    if (!material->is_text()) return add_material(read_material(*material));
    const std::string name = material->text();
    if (const auto found = named_.find(name); found != named_.end()) return found->second;
    std::vector<std::string_view> names;
    for (const auto& [known, index] : named_) names.emplace_back(known);
    material->fail(fmt::format("no material is named \"{}\"; {}", name, suggestion(name, names)));
  }

  std::uint32_t add_material(Material material) {
    scene_.materials.push_back(std::move(material));
    return static_cast<std::uint32_t>(scene_.materials.size() - 1);
  }

  const std::vector<Instance>& shape_parts(const Json& name) {
    const auto shape =
        static_cast<Shape>(name.choice({"plane", "box", "sphere", "cylinder", "cone", "torus"}));
    if (!plain_) plain_ = add_material(default_material());
    std::vector<Instance>& parts = shapes_[shape];
    if (parts.empty()) {
      parts.push_back({.mesh = static_cast<std::uint32_t>(scene_.meshes.size())});
      scene_.meshes.push_back(make_shape(shape, *plain_));
      scene_.meshes.back().name = name.text();
    }
    return parts;
  }

  const std::vector<Instance>& model_parts(const Json& name) {
    const std::string reference = name.text();
    try {
      const Path path = locate(folder_, reference, Search::in_place);
      const auto [model, is_new] = models_.try_emplace(path.lexically_normal());
      if (is_new) model->second = adopt(load_model(path, context_), scene_, no_free_slots_);
      return model->second;
    } catch (const InputError& error) {
      name.fail(error.what());
    }
  }

  SceneData& scene_;
  FreeSlots no_free_slots_;
  Path folder_;
  ImportContext& context_;
  std::map<std::string, std::uint32_t> named_;
  std::optional<std::uint32_t> plain_;
  std::map<Shape, std::vector<Instance>> shapes_;
  std::map<Path, std::vector<Instance>> models_;
};

}  // namespace

SceneData read_scene_json(const Path& path, ImportContext& context) {
  const Json json = Json::parse(context.read(path), path.string());
  // Before the keys: a newer file's keys are unknown for a good reason.
  if (const auto version = json.find("version"); version && version->number() != scene_version) {
    version->fail(fmt::format("this is version {:g}, and this rayster reads version {}",
                              version->number(), scene_version));
  }
  json.allow_keys({"version", "image", "camera", "materials", "objects", "lights", "environment"});

  SceneData scene;
  if (const auto image = json.find("image")) {
    image->allow_keys({"width", "height"});
    scene.image_size = read_image_size(*image);
  }
  if (const auto materials = json.find("materials")) {
    for (const std::string& name : materials->keys()) {
      scene.materials.push_back(read_material(materials->at(name)));
      scene.materials.back().name = name;
    }
  }
  ObjectReader objects(scene, path.parent_path(), context);
  for (const Json& object : json.at("objects").items()) objects.add(object);

  if (const auto camera = json.find("camera")) scene.cameras = read_cameras(*camera, bounds(scene));
  if (const auto lights = json.find("lights")) {
    for (const Json& light : lights->items()) scene.lights.push_back(read_light(light));
  }
  if (const auto environment = json.find("environment")) {
    scene.environment = read_environment(*environment, path.parent_path(), context);
    scene.environment_is_given = true;
  } else if (!emits_light(scene)) {
    scene.environment = studio_environment();
  }
  return scene;
}

}  // namespace rayster
