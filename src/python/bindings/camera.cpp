#include "rayster/scene/scene_camera.hpp"

#include "python/bindings/bindings.hpp"

namespace rayster::python {

void bind_camera(py::module_& module) {
  py::class_<SceneCamera>(module, "Camera")
      .def(py::init(&camera_from_json))
      .def("to_json", [](const SceneCamera& camera) { return to_text(camera_to_json(camera)); })
      .def("name", [](const SceneCamera& camera) { return to_text(camera.name); })
      .def("size",
           [](const SceneCamera& camera) {
             const glm::ivec2 size = image_size_of(camera);
             return std::pair(size.x, size.y);
           })
      .def("rays",
           [](const SceneCamera& camera) {
             PixelRays rays = without_gil([&] { return pixel_rays(camera); });
             return std::pair(to_array(std::move(rays.origins)),
                              to_array(std::move(rays.directions)));
           })
      .def("project",
           [](const SceneCamera& camera, const py::buffer& points) {
             const Borrowed held(points);
             const auto items = held.items<glm::dvec3>();
             return to_array(without_gil([&] { return project_points(camera, items); }));
           })
      .def("unproject", [](const SceneCamera& camera, const py::buffer& depth) {
        const Image<double> image = Borrowed(depth).image<double>();
        return to_array(without_gil([&] { return unproject_depth(camera, image); }));
      });

  module.def("load_cameras", [](Call& call, const std::string& path,
                                const std::optional<std::string>& poses, bool original_world,
                                const py::dict& given) {
    CameraFileOptions options{.warn = call.warn(),
                              .poses = poses,
                              .world = original_world ? CameraWorld::original : CameraWorld::saved};
    if (const glm::ivec2 size = settings_from(given).size; size != glm::ivec2(0))
      options.size = size;
    return without_gil([&] { return load_cameras(path, options); });
  });
}

}  // namespace rayster::python
