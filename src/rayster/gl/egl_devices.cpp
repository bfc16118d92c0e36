#include "rayster/gl/egl_devices.hpp"

#include <algorithm>
#include <climits>
#include <set>

#include <fmt/format.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

namespace rayster::gl {
namespace {

bool has_extension(const char* list, const std::string& name) {
  return list != nullptr && fmt::format(" {} ", list).find(" " + name + " ") != std::string::npos;
}

template <typename Function>
Function egl_function(const char* name) {
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

class DeviceQuery {
 public:
  explicit DeviceQuery(EGLDeviceEXT handle) : handle_(handle) {}

  bool has(const std::string& extension) const {
    return has_extension(string_(handle_, EGL_EXTENSIONS), extension);
  }

  // Empty unless the device has that extension and an answer.
  std::string text(const std::string& extension, EGLint name) const {
    const char* answer = has(extension) ? string_(handle_, name) : nullptr;
    return answer == nullptr ? "" : answer;
  }

  std::optional<int> number(const std::string& extension, EGLint name) const {
    EGLAttrib answer = -1;
    if (!has(extension) || !attribute_(handle_, name, &answer) || answer < 0) return std::nullopt;
    return static_cast<int>(answer);
  }

 private:
  EGLDeviceEXT handle_;
  PFNEGLQUERYDEVICESTRINGEXTPROC string_ =
      egl_function<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT");
  PFNEGLQUERYDEVICEATTRIBEXTPROC attribute_ =
      egl_function<PFNEGLQUERYDEVICEATTRIBEXTPROC>("eglQueryDeviceAttribEXT");
};

}  // namespace

bool has_client_extension(const std::string& name) {
  return has_extension(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), name);
}

std::vector<EglDevice> list_devices() {
  if (!has_client_extension("EGL_EXT_platform_device")) return {};
  const auto query_devices = egl_function<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  EGLint count = 0;
  if (!query_devices || !query_devices(0, nullptr, &count) || count == 0) return {};
  std::vector<EGLDeviceEXT> handles(count);
  if (!query_devices(count, handles.data(), &count)) return {};
  handles.resize(count);

  std::vector<EglDevice> devices;
  std::set<std::string> files;
  for (EGLDeviceEXT handle : handles) {
    const DeviceQuery query(handle);
    const std::string file = query.text("EGL_EXT_device_drm", EGL_DRM_DEVICE_FILE_EXT);
    // Mesa lists the cards of NVIDIA's driver once more, and cannot open them.
    if (!file.empty() && !files.insert(file).second) continue;
    const bool software = query.has("EGL_MESA_device_software");
    const std::string gpu = file.empty() ? "GPU" : "GPU at " + file;
    devices.push_back({handle, software, software ? "software" : gpu,
                       query.text("EGL_EXT_device_drm_render_node", EGL_DRM_RENDER_NODE_FILE_EXT),
                       query.has("EGL_NV_device_cuda"),
                       query.number("EGL_NV_device_cuda", EGL_CUDA_DEVICE_NV)});
  }
  std::ranges::stable_sort(devices, {}, &EglDevice::software);
  return devices;
}

std::vector<int> default_order(const std::vector<EglDevice>& devices, bool follow_cuda) {
  std::vector<int> order;
  for (int i = 0; i < std::ssize(devices); ++i) {
    if (!follow_cuda || !devices[i].has_cuda || devices[i].cuda_index) order.push_back(i);
  }
  if (follow_cuda) {
    std::ranges::stable_sort(order, {},
                             [&](int i) { return devices[i].cuda_index.value_or(INT_MAX); });
  }
  return order;
}

}  // namespace rayster::gl
