#include "viewer/platform/lazy_glfw.hpp"

#include <dlfcn.h>

#include <tuple>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "rayster/base/error.hpp"

namespace rayster::viewer {

namespace {

void* glfw_library() {
  static void* const library = dlopen("libglfw.so.3", RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    throw system_error(
        "a window needs the library libglfw.so.3 (Debian's libglfw3); `rayster render` writes "
        "pictures without it");
  }
  return library;
}

void* glfw_function(const char* name) {
  void* function = dlsym(glfw_library(), name);
  if (function == nullptr) throw system_error("GLFW is older than 3.3: it lacks {}", name);
  return function;
}

template <typename Function>
struct Signature;
template <typename Returned, typename... Parameters>
struct Signature<Returned(Parameters...)> {
  using Result = Returned;
  template <int index>
  using Parameter = std::tuple_element_t<index, std::tuple<Parameters...>>;
};

}  // namespace

void load_glfw() {
  glfw_library();
}

}  // namespace rayster::viewer

// Each line below defines one of GLFW's functions, of so many parameters, as a call of the real
// one. They are those that window.cpp and Dear ImGui's back end use.
#define SIGNATURE(f) rayster::viewer::Signature<decltype(f)>
#define PARAMETER(f, index) SIGNATURE(f)::Parameter<index> p##index
#define FORWARD(f, parameters, ...)                                                              \
  SIGNATURE(f)::Result f parameters {                                                            \
    static const auto real = reinterpret_cast<decltype(&f)>(rayster::viewer::glfw_function(#f)); \
    return real(__VA_ARGS__);                                                                    \
  }
#define FORWARD_0(f) FORWARD(f, (), )
#define FORWARD_1(f) FORWARD(f, (PARAMETER(f, 0)), p0)
#define FORWARD_2(f) FORWARD(f, (PARAMETER(f, 0), PARAMETER(f, 1)), p0, p1)
#define FORWARD_3(f) FORWARD(f, (PARAMETER(f, 0), PARAMETER(f, 1), PARAMETER(f, 2)), p0, p1, p2)
#define FORWARD_5(f)                                                                             \
  FORWARD(f,                                                                                     \
          (PARAMETER(f, 0), PARAMETER(f, 1), PARAMETER(f, 2), PARAMETER(f, 3), PARAMETER(f, 4)), \
          p0, p1, p2, p3, p4)

FORWARD_0(glfwGetPrimaryMonitor)
FORWARD_0(glfwGetTime)
FORWARD_0(glfwInit)
FORWARD_0(glfwPollEvents)
FORWARD_0(glfwPostEmptyEvent)
FORWARD_0(glfwTerminate)
FORWARD_0(glfwWaitEvents)
FORWARD_1(glfwCreateStandardCursor)
FORWARD_1(glfwDestroyCursor)
FORWARD_1(glfwDestroyWindow)
FORWARD_1(glfwGetClipboardString)
FORWARD_1(glfwGetError)
FORWARD_1(glfwGetProcAddress)
FORWARD_1(glfwGetWindowUserPointer)
FORWARD_1(glfwHideWindow)
FORWARD_1(glfwMakeContextCurrent)
FORWARD_1(glfwSetErrorCallback)
FORWARD_1(glfwSetMonitorCallback)
FORWARD_1(glfwShowWindow)
FORWARD_1(glfwSwapBuffers)
FORWARD_1(glfwSwapInterval)
FORWARD_1(glfwWaitEventsTimeout)
FORWARD_1(glfwWindowShouldClose)
FORWARD_2(glfwGetGamepadState)
FORWARD_2(glfwGetInputMode)
FORWARD_2(glfwGetJoystickAxes)
FORWARD_2(glfwGetJoystickButtons)
FORWARD_2(glfwGetKey)
FORWARD_2(glfwGetKeyName)
FORWARD_2(glfwGetMouseButton)
FORWARD_2(glfwGetWindowAttrib)
FORWARD_2(glfwSetCharCallback)
FORWARD_2(glfwSetClipboardString)
FORWARD_2(glfwSetCursor)
FORWARD_2(glfwSetCursorEnterCallback)
FORWARD_2(glfwSetCursorPosCallback)
FORWARD_2(glfwSetDropCallback)
FORWARD_2(glfwSetFramebufferSizeCallback)
FORWARD_2(glfwSetKeyCallback)
FORWARD_2(glfwSetMouseButtonCallback)
FORWARD_2(glfwSetScrollCallback)
FORWARD_2(glfwSetWindowFocusCallback)
FORWARD_2(glfwSetWindowIconifyCallback)
FORWARD_2(glfwSetWindowRefreshCallback)
FORWARD_2(glfwSetWindowTitle)
FORWARD_2(glfwSetWindowUserPointer)
FORWARD_2(glfwWindowHint)
FORWARD_2(glfwWindowHintString)
FORWARD_3(glfwGetCursorPos)
FORWARD_3(glfwGetFramebufferSize)
FORWARD_3(glfwGetMonitorContentScale)
FORWARD_3(glfwGetWindowContentScale)
FORWARD_3(glfwGetWindowSize)
FORWARD_3(glfwSetCursorPos)
FORWARD_3(glfwSetInputMode)
FORWARD_3(glfwSetWindowSize)
FORWARD_5(glfwCreateWindow)
FORWARD_5(glfwGetMonitorWorkarea)
