// The parts of the module rayster._core. _core.pyi declares them for Python.
#pragma once

#include <pybind11/stl.h>
#include <rayster/settings.hpp>

#include "python/bindings/call.hpp"

namespace rayster::python {

void bind_camera(py::module_& module);
void bind_scene(py::module_& module);
void bind_renderer(py::module_& module);
void bind_rays(py::module_& module);
void bind_flow(py::module_& module);
void bind_match(py::module_& module);

/// From keyword arguments that are named as the flags are. One that is absent or None is the
/// default.
RenderSettings settings_from(const py::dict& given);

/// Sets `value` if `given` has one for `key`. Throws TypeError, naming the key.
template <typename Value>
void read_keyword(const py::dict& given, const char* key, Value& value) {
  if (!given.contains(key) || given[key].is_none()) return;
  try {
    value = given[key].cast<Value>();
  } catch (const py::cast_error&) {
    throw py::type_error(py::str("{} cannot be {!r}").format(key, given[key]));
  }
}

}  // namespace rayster::python
