// The lenses are those of updateProjectionMatrix() in PerspectiveCamera and OrthographicCamera.
#include <algorithm>
#include <cmath>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

// A picture's top left corner and its extent, with y up.
struct ThreeWindow {
  glm::dvec2 corner, extent;
};

// What setViewOffset() chose, if anything.
std::optional<Json> three_view(const Json& json) {
  std::optional<Json> view = json.find("view");
  if (!view || !view->is_object() || (view->has("enabled") && !view->at("enabled").boolean())) {
    return std::nullopt;
  }
  return view;
}

ThreeWindow three_window(const Json& json, glm::dvec2 center, glm::dvec2 extent) {
  const double zoom = json.number_or("zoom", 1);
  if (!(zoom > 0)) json.at("zoom").fail("expected a number above 0");
  extent /= zoom;
  const glm::dvec2 down(1, -1), corner = center - down * extent / 2.0;
  const std::optional<Json> view = three_view(json);
  if (!view) return {corner, extent};
  const auto pair = [&](const char* x, const char* y) {
    return glm::dvec2(view->at(x).number(), view->at(y).number());
  };
  const glm::dvec2 pixel = extent / pair("fullWidth", "fullHeight");
  return {corner + down * pixel * pair("offsetX", "offsetY"), pixel * pair("width", "height")};
}

template <typename Kind>
Kind three_sides(const Json& json, const ThreeWindow& window) {
  return {window.corner.x, window.corner.x + window.extent.x, window.corner.y - window.extent.y,
          window.corner.y, json.at("near").number(),          json.at("far").number()};
}

SceneCamera read_three_camera(const Json& json, bool perspective) {
  SceneCamera camera;
  ThreeWindow window{};
  if (perspective) {
    const double z_near = json.at("near").number(), aspect = json.at("aspect").number(1e-6, 1e6);
    const double height = 2 * z_near * std::tan(glm::radians(json.at("fov").number(0, 180)) / 2);
    const double film_width = json.number_or("filmGauge", 35) * std::min(aspect, 1.0);
    const double shift = z_near * json.number_or("filmOffset", 0) / film_width;
    window = three_window(json, {shift, 0}, {aspect * height, height});
    const auto frustum = three_sides<Frustum>(json, window);
    camera.lens = frustum;
    if (shift == 0 && !three_view(json)) {  // then it keeps square pixels at any size
      camera.lens = Perspective{2 * std::atan(frustum.top / z_near), z_near, frustum.z_far};
    }
  } else {
    const glm::dvec2 low(json.at("left").number(), json.at("bottom").number());
    const glm::dvec2 high(json.at("right").number(), json.at("top").number());
    window = three_window(json, (low + high) / 2.0, high - low);
    camera.lens = three_sides<Orthographic>(json, window);
  }
  const double width = std::round(600 * std::abs(window.extent.x / window.extent.y));
  if (width >= 1 && width <= 6000) camera.image_size = glm::ivec2(width, 600);
  if (const auto name = json.find("name")) camera.name = name->text();
  return camera;
}

// ObjectLoader takes these where there is no matrix.
glm::dmat4 read_three_parts(const Json& json) {
  glm::dquat rotation(1, 0, 0, 0);
  if (const auto quaternion = json.find("quaternion")) {
    const std::vector<double> q = quaternion->numbers(4);
    rotation = glm::dquat(q[3], q[0], q[1], q[2]);
  } else if (const auto euler = json.find("rotation")) {
    const std::vector<Json> items = euler->items();
    if (items.size() != 3 && items.size() != 4) euler->fail("expected 3 angles and their order");
    const Json::Names orders{"XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"};
    for (const char letter : orders[items.size() == 4 ? items[3].choice(orders) : 0]) {
      rotation *= glm::angleAxis(items[letter - 'X'].number(), glm::dmat3(1)[letter - 'X']);
    }
  }
  const auto position = json.find("position"), scale = json.find("scale");
  try {
    return glm::scale(rigid_matrix(rotation, position ? position->vec3() : glm::dvec3(0)),
                      scale ? scale->vec3() : glm::dvec3(1));
  } catch (const CameraError& error) {
    json.fail(error.what());
  }
}

void read_three_object(const Json& json, const glm::dmat4& world_from_parent,
                       CameraReader& reader) {
  const std::optional<Json> matrix = json.find("matrix");
  glm::dmat4 world_from_object = world_from_parent;
  if (!matrix) {
    world_from_object *= read_three_parts(json);
  } else if (!matrix->holds_null()) {
    world_from_object *= glm::make_mat4(matrix->numbers(16).data());
  }
  const std::string type = json.at("type").text();
  if (type == "PerspectiveCamera" || type == "OrthographicCamera") {
    reader.add_frame(json, {"matrix"}, [&] {
      SceneCamera camera = read_three_camera(json, type == "PerspectiveCamera");
      glm::dmat4 unscaled = world_from_object;  // three.js leaves the scale out of its view matrix
      for (int axis = 0; axis < 3; ++axis) {
        const double length = glm::length(unscaled[axis]);
        if (length > 0) unscaled[axis] /= length;
      }
      camera.pose = pose_from_world_from_view(unscaled);
      return camera;
    });
  }
  if (const auto children = json.find("children")) {
    if (matrix && matrix->holds_null()) matrix->fail("a number must be finite");
    for (const Json& child : children->items()) read_three_object(child, world_from_object, reader);
  }
}

}  // namespace

bool is_threejs(const Json& json) {
  const Json root = json.has("camera") && !json.has("object") ? json.at("camera") : json;
  return root.has("object") && root.at("object").has("type");
}

void read_threejs(const Json& json, CameraReader& reader) {
  reader.file.format = "three.js";
  reader.file.conventions =
      "camera to world in OpenGL's axes, column after column; fov is vertical, in degrees";
  if (json.has("object")) return read_three_object(json.at("object"), glm::dmat4(1), reader);
  for (const char* key : {"camera", "scene"}) {  // a project of the editor
    if (json.has(key)) read_three_object(json.at(key).at("object"), glm::dmat4(1), reader);
  }
}

}  // namespace rayster
