#include "rayster/gl/headless_context.hpp"

#include <algorithm>
#include <cstdlib>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

namespace rayster::gl {

namespace {

bool has_extension(const char* list, const std::string& name) {
  return list != nullptr && fmt::format(" {} ", list).find(" " + name + " ") != std::string::npos;
}

bool has_client_extension(const std::string& name) {
  return has_extension(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), name);
}

struct Device {
  EGLDeviceEXT handle = nullptr;
  bool software = false;
  std::string name;
};

std::vector<Device> list_devices() {
  if (!has_client_extension("EGL_EXT_platform_device")) return {};
  const auto query_devices =
      reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  const auto query_string = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(
      eglGetProcAddress("eglQueryDeviceStringEXT"));
  EGLint count = 0;
  if (!query_devices || !query_string || !query_devices(0, nullptr, &count) || count == 0)
    return {};
  std::vector<EGLDeviceEXT> handles(count);
  if (!query_devices(count, handles.data(), &count)) return {};
  handles.resize(count);

  std::vector<Device> devices;
  for (EGLDeviceEXT handle : handles) {
    const char* extensions = query_string(handle, EGL_EXTENSIONS);
    const bool software = has_extension(extensions, "EGL_MESA_device_software");
    const char* file = has_extension(extensions, "EGL_EXT_device_drm")
                           ? query_string(handle, EGL_DRM_DEVICE_FILE_EXT)
                           : nullptr;
    const std::string gpu = file == nullptr ? "GPU" : fmt::format("GPU at {}", file);
    devices.push_back({handle, software, software ? "software" : gpu});
  }
  std::ranges::stable_sort(devices, {}, &Device::software);
  return devices;
}

EGLContext create_context(EGLDisplay display) {
  EGLConfig config = nullptr;
  EGLint count = 0;
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                           EGL_NONE};
  if (!eglBindAPI(EGL_OPENGL_API) || !eglChooseConfig(display, wanted, &config, 1, &count)) {
    return EGL_NO_CONTEXT;
  }
  // A driver that can report a reset is asked to; the others refuse that request. EGL promises the
  // report only together with robust access.
  for (const bool robust : {true, false}) {
    const EGLint on_reset = robust ? EGL_LOSE_CONTEXT_ON_RESET : EGL_NO_RESET_NOTIFICATION;
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                 4,  //
                                 EGL_CONTEXT_MINOR_VERSION,
                                 5,  //
                                 EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                 EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,  //
                                 EGL_CONTEXT_OPENGL_DEBUG,
                                 debug_wanted() ? EGL_TRUE : EGL_FALSE,  //
                                 EGL_CONTEXT_OPENGL_ROBUST_ACCESS,
                                 robust ? EGL_TRUE : EGL_FALSE,  //
                                 EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                 on_reset,  //
                                 EGL_NONE};
    if (EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes)) {
      return context;
    }
  }
  return EGL_NO_CONTEXT;
}

}  // namespace

std::vector<std::string> device_names() {
  std::vector<std::string> names;
  for (const Device& device : list_devices()) names.push_back(device.name);
  return names;
}

HeadlessContext::HeadlessContext(std::optional<int> device) {
  setenv("EGL_LOG_LEVEL", "fatal", 0);  // Mesa would warn of each device that we pass over
  const std::vector<Device> devices = list_devices();
  for (int i = 0; i < std::ssize(devices); ++i) {
    if (device.value_or(i) != i) continue;
    if (open(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i].handle, nullptr))) return;
  }
  if (device) {
    throw SystemError("device {} {}; `rayster info` lists the devices", *device,
                      *device < std::ssize(devices) ? "offers no OpenGL 4.5" : "does not exist");
  }
  if (has_client_extension("EGL_MESA_platform_surfaceless") &&
      open(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr))) {
    return;
  }
  throw SystemError(
      "no OpenGL 4.5 driver was found through EGL; install your GPU's, or for one that needs no "
      "GPU the packages libegl-mesa0 and libgl1-mesa-dri");
}

bool HeadlessContext::open(void* display) {
  if (display == EGL_NO_DISPLAY || !eglInitialize(display, nullptr, nullptr)) return false;
  EGLContext context = create_context(display);
  if (context == EGL_NO_CONTEXT ||
      !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
    eglTerminate(display);
    return false;
  }
  display_ = display;
  context_ = context;
  load_functions(eglGetProcAddress);
  return true;
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

}  // namespace rayster::gl
