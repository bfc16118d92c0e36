#include <rayster/flow.hpp>

#include "python/bindings/bindings.hpp"
#include "rayster/api/renderer_impl.hpp"

namespace rayster::python {

void bind_flow(py::module_& module) {
  module.def("flow", [](Renderer& renderer, Call& call, const Scene& scene,
                        const SceneCamera& camera, const SceneCamera& next_camera,
                        const std::map<ObjectId, py::buffer>& moved, const py::dict& given) {
    const RenderSettings settings = settings_from(given);
    std::map<ObjectId, glm::dmat4> matrices;
    for (const auto& [id, matrix] : moved) matrices[id] = Borrowed(matrix).matrix();
    Flow motion = without_gil([&] {
      renderer.impl().set_warn(call.warn());
      return optical_flow(renderer, scene, camera, next_camera, matrices, settings,
                          call.progress());
    });
    return std::pair(to_array(std::move(motion.flow)), to_array(std::move(motion.occluded)));
  });
}

}  // namespace rayster::python
