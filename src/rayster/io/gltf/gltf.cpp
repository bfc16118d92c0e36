#include "rayster/io/gltf/gltf.hpp"

#include <algorithm>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/geometry/instances.hpp"
#include "rayster/io/gltf/appearance/materials.hpp"

namespace rayster {

namespace {

// A camera looks along its node's -z, and the node's scale does not touch it.
std::optional<Pose> pose_of_node(const gltf::PlacedNode& node) {
  const glm::dmat4& matrix = node.world_from_node;
  const glm::dvec3 across = glm::cross(glm::dvec3(matrix[1]), glm::dvec3(matrix[2]));
  if (!std::isnormal(glm::length(across))) return std::nullopt;
  const glm::dvec3 right = glm::normalize(across), back = glm::normalize(glm::dvec3(matrix[2]));
  return Pose{matrix[3], {right, glm::cross(back, right), back}};
}

// Nothing if a scale of 0 hides the node, or leaves no direction to a light that needs one.
std::optional<Light> placed_light(const tinygltf::Light& source, const glm::dmat4& matrix) {
  const glm::dvec3 back(matrix[2]);
  const bool has_direction = std::isnormal(glm::length(back));
  if (source.type == "point" ? glm::dmat3(matrix) == glm::dmat3(0) : !has_direction)
    return std::nullopt;
  Light light{.type = source.type == "directional" ? LightType::directional
                      : source.type == "spot"      ? LightType::spot
                                                   : LightType::point,
              .position = matrix[3],
              .direction = has_direction ? -glm::normalize(back) : glm::dvec3(0, 0, -1),
              .intensity = static_cast<float>(source.intensity),
              .inner_cone_angle = static_cast<float>(source.spot.innerConeAngle),
              .outer_cone_angle = static_cast<float>(source.spot.outerConeAngle)};
  if (!source.color.empty()) light.color = glm::make_vec3(source.color.data());
  if (source.range > 1 / limits::coordinate && source.range <= limits::coordinate) {
    light.range = static_cast<float>(source.range);
  }
  return light;
}

// An image of this aspect ratio with about as many pixels as the default, 800 x 600.
glm::ivec2 image_size_for(double aspect) {
  const double stretch = std::sqrt(std::clamp(aspect, 0.01, 100.0));
  const double height = 8 * std::round(std::sqrt(800.0 * 600.0) / stretch / 8);
  return {std::round(height * stretch * stretch), height};
}

SceneCamera placed_camera(const tinygltf::Camera& source, const Pose& pose, const Box& box) {
  SceneCamera camera{.name = source.name, .pose = pose};
  double aspect = 0;
  if (source.type == "perspective") {
    const tinygltf::PerspectiveCamera& lens = source.perspective;
    const bool has_far = lens.zfar > 0 && lens.zfar <= limits::coordinate;
    camera.lens = Perspective{lens.yfov, lens.znear, has_far ? lens.zfar : infinite_far};
    aspect = lens.aspectRatio;
  } else {
    const tinygltf::OrthographicCamera& lens = source.orthographic;
    const bool has_far = lens.zfar <= limits::coordinate;
    camera.lens = OrthographicHeight{2 * std::abs(lens.ymag), lens.znear,
                                     has_far ? lens.zfar : default_far(box, pose, lens.znear)};
    aspect = std::abs(lens.xmag / lens.ymag);
  }
  if (aspect > 0) camera.image_size = image_size_for(aspect);
  return camera;
}

// In the order of the file's cameras, so that --camera INDEX counts as the file does.
void add_cameras(const gltf::Document& document, const std::vector<gltf::PlacedNode>& nodes,
                 const Warn& warn, SceneData& scene) {
  std::multimap<int, std::size_t> holders;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const int camera = document.model.nodes[i].camera;
    if (nodes[i].in_scene && camera >= 0) holders.emplace(camera, i);
  }
  const Box box = holders.empty() ? Box{} : bounds(scene);
  for (const auto& [index, node] : holders) {
    const std::optional<Pose> pose = pose_of_node(nodes[node]);
    if (!pose) {
      warn(fmt::format(
          "{}: nodes[{}]: its camera is left out, since a scale of 0 leaves it no direction",
          document.path.string(), node));
      continue;
    }
    SceneCamera camera = placed_camera(document.model.cameras[index], *pose, box);
    if (const std::string& name = document.model.nodes[node].name; !name.empty())
      camera.other_name = std::exchange(camera.name, name);
    try {
      make_projection(camera.lens, 1, DepthMode::reversed);
    } catch (const CameraError& error) {
      document.fail("cameras", index, error.what());
    }
    scene.cameras.push_back(std::move(camera));
  }
}

void add_lights(const tinygltf::Model& model, const std::vector<gltf::PlacedNode>& nodes,
                SceneData& scene) {
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto* link = gltf::find_extension(model.nodes[i].extensions, "KHR_lights_punctual");
    if (link == nullptr || !nodes[i].in_scene) continue;
    const tinygltf::Light& source = model.lights.at(link->Get("light").GetNumberAsInt());
    if (const auto light = placed_light(source, nodes[i].world_from_node))
      scene.lights.push_back(*light);
  }
}

}  // namespace

SceneData read_gltf(const Path& path, ImportContext& context) {
  const gltf::Document document = gltf::open_document(path, context);
  const std::vector<gltf::PlacedNode> nodes = gltf::place_nodes(document, context.time);
  SceneData scene;
  add_lights(document.model, nodes, scene);
  gltf::add_instances(document, nodes, gltf::default_material_index(document), context.warn, scene);
  add_cameras(document, nodes, context.warn, scene);
  gltf::add_materials(document, context, scene);
  for (const tinygltf::Node& node : document.model.nodes) {
    const bool by_mesh = node.name.empty() && node.mesh >= 0;
    scene.object_names.push_back(by_mesh ? document.model.meshes[node.mesh].name : node.name);
  }
  return scene;
}

}  // namespace rayster
