#include "python/bindings/bindings.hpp"

namespace rayster::python {
namespace {

// They live as long as the process.
PyObject* input_error_type = nullptr;
PyObject* driver_error_type = nullptr;

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
void translate(std::exception_ptr thrown) {
  const auto raise = [](PyObject* type, const std::exception& error) {
    PyErr_SetObject(type, to_text(error.what()).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const MissingFileError& error) {
    raise(PyExc_FileNotFoundError, error);
  } catch (const InputError& error) {
    raise(input_error_type, error);
  } catch (const SystemError& error) {
    raise(driver_error_type, error);
  }
}

void bind_errors(py::module_& module) {
  input_error_type = PyErr_NewExceptionWithDoc(
      "rayster.InputError", "A file or an argument is at fault.", PyExc_ValueError, nullptr);
  driver_error_type =
      PyErr_NewExceptionWithDoc("rayster.DriverError", "There is no OpenGL, or its driver failed.",
                                PyExc_RuntimeError, nullptr);
  module.attr("InputError") = py::handle(input_error_type);
  module.attr("DriverError") = py::handle(driver_error_type);
  py::register_local_exception_translator(translate);
}

py::buffer_info describe(const Array& array) {
  std::vector<py::ssize_t> strides(array.shape.size(), array.number_size);
  for (std::size_t axis = strides.size() - 1; axis > 0; --axis) {
    strides[axis - 1] = strides[axis] * array.shape[axis];
  }
  return {array.start, array.number_size, array.format, std::ssize(array.shape), array.shape,
          strides};
}

void bind_calls(py::module_& module) {
  py::class_<Array>(module, "Array", py::buffer_protocol()).def_buffer(&describe);
  py::class_<Call>(module, "Call")
      .def(py::init<>())
      .def("cancel", [](Call& call) { call.cancelled = true; })
      .def("cancelled", [](const Call& call) { return call.cancelled.load(); })
      .def("fraction", [](const Call& call) { return call.fraction.load(); })
      .def("warnings", [](const Call& call) {
        py::list messages;
        for (const std::string& message : call.warnings) messages.append(to_text(message));
        return messages;
      });
}

}  // namespace
}  // namespace rayster::python

// NOLINTNEXTLINE(readability-identifier-naming): Python names the function
PYBIND11_MODULE(_core, module) {
  using namespace rayster::python;
  module.attr("version") = RAYSTER_VERSION;
  module.def("set_thread_limit", &rayster::set_thread_limit);
  bind_errors(module);
  bind_calls(module);
  bind_camera(module);
  bind_scene(module);
  bind_renderer(module);
  bind_rays(module);
  bind_flow(module);
  bind_match(module);
}
