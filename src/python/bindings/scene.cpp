#include <rayster/scene.hpp>

#include "python/bindings/bindings.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/io/scene/appearance_json.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster::python {
namespace {

Points points_in(const Borrowed& array) {
  if (array.holds<float>()) return array.items<glm::vec3>();
  return array.items<glm::dvec3>();
}

ObjectOptions object_options(const py::buffer& world_from_object, std::optional<std::string> name) {
  return {Borrowed(world_from_object).matrix(), std::move(name)};
}

// `material` is JSON. Colours and a texture multiply it, and blend it if they have any alpha.
Material material_of(const std::optional<std::string>& material, std::span<const glm::vec4> colors,
                     std::span<const Image<Rgba8>> texture) {
  Material result =
      material ? read_material(Json::parse(*material, "material")) : default_material();
  if (!material && (!colors.empty() || !texture.empty())) result.base_color = glm::vec3(1);
  bool blends = std::ranges::any_of(colors, [](const glm::vec4& color) { return color.a < 1; });
  if (!texture.empty()) {
    result.texture(TextureSlot::base_color) = Texture();
    blends |= std::ranges::any_of(texture[0].pixels, [](Rgba8 pixel) { return pixel.a < 255; });
  }
  if (blends) result.alpha_mode = AlphaMode::blend;
  return result;
}

ObjectId add_mesh(Scene& scene, const py::buffer& vertices, const py::buffer& faces,
                  const py::buffer& normals, const py::buffer& colors, const py::buffer& uvs,
                  const std::optional<py::buffer>& texture,
                  const std::optional<std::string>& material, const py::buffer& world_from_object,
                  const std::optional<std::string>& name) {
  const Borrowed held[] = {Borrowed(vertices), Borrowed(faces), Borrowed(normals), Borrowed(colors),
                           Borrowed(uvs)};
  std::vector<Image<Rgba8>> images;
  if (texture) images.push_back(Borrowed(*texture).image<Rgba8>());
  MeshArrays mesh{points_in(held[0]),
                  held[1].items<glm::uvec3>(),
                  held[2].items<glm::vec3>(),
                  held[3].items<glm::vec4>(),
                  held[4].items<glm::vec2>(),
                  {},
                  images};
  const ObjectOptions options = object_options(world_from_object, name);
  return without_gil([&] {
    mesh.material = material_of(material, mesh.colors, images);
    return scene.add_mesh(mesh, options);
  });
}

void set_lights(Scene& scene, const std::string& json) {
  std::vector<Light> lights;
  for (const Json& light : Json::parse(json, "lights").items()) lights.push_back(read_light(light));
  scene.set_lights(std::move(lights));
}

// In a scene file a missing map is that file's fault. Here it is the caller's missing file.
Environment environment_of(const Json& json, ImportContext& context) {
  try {
    return read_environment(json, ".", context);
  } catch (const InputError& error) {
    if (context.files.empty() || std::filesystem::exists(context.files.back())) throw;
    throw MissingFileError(error.what());
  }
}

// An object with a scene file's keys, or what --env takes.
void set_environment(Scene& scene, Call& call, const std::string& text, bool is_json) {
  ImportContext context{.warn = call.warn()};
  without_gil([&] {
    scene.set_environment(is_json ? environment_of(Json::parse(text, "environment"), context)
                                  : choose_environment(text, context));
  });
}

void bind_objects(py::class_<Scene>& scene_type) {
  scene_type.def("objects", &Scene::objects)
      .def("contains", &Scene::contains)
      .def("remove", &Scene::remove)
      .def("name", [](const Scene& scene, ObjectId id) { return to_text(scene.name(id)); })
      .def("set_name", &Scene::set_name)
      .def("visible", &Scene::visible)
      .def("set_visible", &Scene::set_visible)
      .def("world_from_object",
           [](const Scene& scene, ObjectId id) { return to_array(scene.world_from_object(id)); })
      .def("set_world_from_object",
           [](Scene& scene, ObjectId id, const py::buffer& matrix) {
             scene.set_world_from_object(id, Borrowed(matrix).matrix());
           })
      .def("faces",
           [](const Scene& scene, ObjectId id) {
             return to_array(without_gil([&] { return scene.faces(id); }));
           })
      .def("vertices",
           [](const Scene& scene, ObjectId id) {
             return to_array(without_gil([&] { return scene.vertices(id); }));
           })
      .def("set_vertices", [](Scene& scene, ObjectId id, const py::buffer& vertices) {
        const Borrowed held(vertices);
        const Points points = points_in(held);
        without_gil([&] { scene.set_vertices(id, points); });
      });
}

LoadOptions load_options(Call& call, const py::dict& given) {
  LoadOptions options{.warn = call.warn()};
  read_keyword(given, "time", options.time);
  read_keyword(given, "variant", options.variant);
  return options;
}

}  // namespace

void bind_scene(py::module_& module) {
  py::class_<Scene> scene_type(module, "Scene");
  bind_objects(scene_type);
  scene_type.def(py::init<>())
      .def_static("load",
                  [](Call& call, const std::string& path, const py::dict& given) {
                    const LoadOptions options = load_options(call, given);
                    return without_gil(
                        [&] { return scene_from_data(load_deferring_images(path, options)); });
                  })
      .def("add_mesh", &add_mesh)
      .def("add_file",
           [](Scene& scene, Call& call, const std::string& path, const py::dict& given,
              const py::buffer& matrix, const std::optional<std::string>& name) {
             const ObjectOptions options = object_options(matrix, name);
             const LoadOptions load = load_options(call, given);
             return without_gil([&] {
               return scene.impl().add_file(load_deferring_images(path, load), path, options);
             });
           })
      .def("add_instance",
           [](Scene& scene, ObjectId id, const py::buffer& matrix,
              const std::optional<std::string>& name) {
             return scene.add_instance(id, object_options(matrix, name));
           })
      .def("set_lights", &set_lights)
      .def("set_environment", &set_environment)
      .def("cameras", [](const Scene& scene) { return scene.cameras(); })
      .def("default_camera",
           [](const Scene& scene, const py::dict& given) {
             const RenderSettings settings = settings_from(given);
             Framing framing{.up = settings.up};
             read_keyword(given, "fit", framing.fit);
             read_keyword(given, "azimuth", framing.azimuth);
             read_keyword(given, "elevation", framing.elevation);
             return scene.default_camera(settings.size, framing);
           })
      .def("to_bytes",
           [](const Scene& scene) {
             return py::bytes(without_gil([&] { return scene.to_bytes(); }));
           })
      .def_static("from_bytes", [](std::string_view bytes) {
        return without_gil([&] { return Scene::from_bytes(bytes); });
      });

  module.def("load_texture", [](const std::string& path) {
    return to_array(without_gil([&] { return decode_texture(read_file(path), path); }));
  });
}

}  // namespace rayster::python
