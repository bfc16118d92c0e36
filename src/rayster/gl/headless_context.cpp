#include "rayster/gl/headless_context.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "rayster/gl/driver.hpp"
#include "rayster/gl/egl_devices.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

namespace rayster::gl {

namespace {

thread_local ContextCache* current_cache = nullptr;

// A container that was set up for CUDA alone has NVIDIA's device files and not its EGL.
std::optional<std::string> gpu_that_egl_lacks(const std::vector<EglDevice>& devices) {
  std::error_code ignored;
  if (!std::ranges::all_of(devices, &EglDevice::software) ||
      !std::filesystem::exists("/dev/nvidiactl", ignored)) {
    return std::nullopt;
  }
  return "EGL does not list this machine's NVIDIA GPU; in a container, add \"graphics\" to "
         "NVIDIA_DRIVER_CAPABILITIES";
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

HeadlessContext::HeadlessContext(std::optional<int> device, const Warn& warn) {
  const std::vector<EglDevice> devices = list_devices();
  const auto open_device = [&](int i) -> std::optional<std::string> {
    // Mesa would print a warning. NVIDIA's driver goes by other files.
    const std::string& node = devices[i].render_node;
    if (!node.empty() && access(node.c_str(), R_OK | W_OK) != 0 &&
        access("/dev/nvidiactl", F_OK) != 0) {
      return fmt::format("cannot be opened; you may need the group \"render\" for {}", node);
    }
    return open(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i].handle, nullptr));
  };
  if (device) {
    const auto fault =
        *device >= 0 && *device < std::ssize(devices) ? open_device(*device) : "does not exist";
    if (fault)
      throw system_error("device {} {}; `rayster info` lists the devices", *device, *fault);
    return;
  }
  std::optional<std::string> unused_gpu = gpu_that_egl_lacks(devices);
  const std::vector<int> order =
      default_order(devices, std::getenv("CUDA_VISIBLE_DEVICES") != nullptr);
  if (order.size() < devices.size()) unused_gpu = "CUDA_VISIBLE_DEVICES hides the GPU";
  for (const int i : order) {
    if (const std::optional<std::string> fault = open_device(i)) {
      unused_gpu = fmt::format("the {} {}", devices[i].name, *fault);
      continue;
    }
    if (warn && unused_gpu && devices[i].software) {
      warn(fmt::format("rendering in software, since {}", *unused_gpu));
    }
    return;
  }
  if (has_client_extension("EGL_MESA_platform_surfaceless") &&
      !open(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr))) {
    return;
  }
  throw system_error(
      "no OpenGL 4.5 driver was found through EGL; install your GPU's, or for one that needs no "
      "GPU the packages libegl-mesa0 and libgl1-mesa-dri");
}

std::optional<std::string> HeadlessContext::open(void* display) {
  if (display == EGL_NO_DISPLAY || !eglInitialize(display, nullptr, nullptr)) {
    return fmt::format(
        "cannot be opened (EGL error {:#06x}); it may need its driver, or you the "
        "group \"render\"",
        eglGetError());
  }
  EGLContext context = create_context(display);
  if (context == EGL_NO_CONTEXT ||
      !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
    const EGLint error = eglGetError();
    if (context != EGL_NO_CONTEXT) eglDestroyContext(display, context);
    return fmt::format("offers no OpenGL 4.5 (EGL error {:#06x})", error);
  }
  display_ = display;
  context_ = context;
  load_functions(eglGetProcAddress);
  current_cache = &*cache_;
  return std::nullopt;
}

// The display stays open: EGL gives everyone in the process the same one, and counts no users.
HeadlessContext::~HeadlessContext() {
  cache_.reset();
  current_cache = nullptr;
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

ContextCache& context_cache() {
  return *current_cache;
}

}  // namespace rayster::gl
