// The only file that calls GLFW.
#include "viewer/platform/window.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <glad/gl.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>
#include <glm/common.hpp>

#include "rayster/base/error.hpp"
#include "viewer/platform/clock.hpp"
#include "viewer/platform/lazy_glfw.hpp"
#include "viewer/ui/theme.hpp"

// The loader's pointers belong to the render thread's context, which may be another driver's.
#define WINDOW_GL(function) reinterpret_cast<decltype(function)>(glfwGetProcAddress(#function))

namespace rayster::viewer {

namespace {

[[noreturn]] void fail_to_open() {
  const char* cause = nullptr;
  glfwGetError(&cause);
  throw system_error("cannot open a window ({}); `rayster render` writes pictures with no display",
                     cause == nullptr ? "no reason given" : cause);
}

// 0 for a key that means nothing here.
int key_of(int key) {
  if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9) return '0' + key - GLFW_KEY_KP_0;
  constexpr std::pair<int, int> others[] = {{GLFW_KEY_TAB, key_tab},
                                            {GLFW_KEY_ESCAPE, key_escape},
                                            {GLFW_KEY_LEFT, key_left},
                                            {GLFW_KEY_RIGHT, key_right},
                                            {GLFW_KEY_UP, key_up},
                                            {GLFW_KEY_DOWN, key_down},
                                            {GLFW_KEY_LEFT_SHIFT, key_shift},
                                            {GLFW_KEY_RIGHT_SHIFT, key_shift},
                                            {GLFW_KEY_KP_ADD, '='},
                                            {GLFW_KEY_KP_SUBTRACT, '-'}};
  for (const auto& [theirs, ours] : others) {
    if (key == theirs) return ours;
  }
  return key > 0 && key < 128 ? key : 0;
}

}  // namespace

Window::Glfw::Glfw() {
  load_glfw();
  if (glfwInit() != GLFW_TRUE) fail_to_open();
}

Window::Glfw::~Glfw() {
  glfwTerminate();
}

Window::Window() {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "rayster");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "rayster");
  handle_ = glfwCreateWindow(640, 480, "", nullptr, nullptr);
  if (handle_ == nullptr) fail_to_open();
  glfwMakeContextCurrent(handle_);
  glfwSwapInterval(1);
  listen();
  int width = 0;
  glfwGetWindowSize(handle_, &width, nullptr);
  pixels_per_unit_ = static_cast<double>(size().x) / width;

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplGlfw_InitForOpenGL(handle_, true);  // its callbacks pass everything on to ours
  if (!ImGui_ImplOpenGL3_Init("#version 130")) fail_to_open();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwDestroyWindow(handle_);
}

void Window::show(glm::ivec2 size) {
  const glm::ivec2 units = glm::ceil(glm::dvec2(size) / pixels_per_unit_);
  glfwSetWindowSize(handle_, units.x, units.y);
  glfwShowWindow(handle_);
}

void Window::hide() {
  glfwHideWindow(handle_);
}

void Window::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(handle_, title.c_str());
}

glm::ivec2 Window::size() const {
  glm::ivec2 size(0);
  glfwGetFramebufferSize(handle_, &size.x, &size.y);
  return glm::max(size, 1);
}

glm::ivec2 Window::largest_size() const {
  glm::ivec2 size(0);
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &size.x, &size.y);
  }
  return size.y > 0 ? glm::ivec2(glm::dvec2(size) * pixels_per_unit_) : glm::ivec2(1920, 1080);
}

float Window::scale() const {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  return glm::clamp(scale, 1.0F, 4.0F);
}

bool Window::closed() const {
  return glfwWindowShouldClose(handle_) == GLFW_TRUE;
}

Window::Input Window::wait(double seconds) {
  if (seconds <= 0) {
    glfwPollEvents();
  } else if (std::isinf(seconds)) {
    glfwWaitEvents();
  } else {
    glfwWaitEventsTimeout(seconds);
  }
  return std::exchange(input_, {});
}

void Window::wake() {
  glfwPostEmptyEvent();
}

void* Window::texture(std::size_t slot, const std::shared_ptr<const Image<Rgba8>>& image) {
  if (slot >= slots_.size()) slots_.resize(slot + 1);
  auto& [name, held] = slots_[slot];
  if (name == 0) WINDOW_GL(glGenTextures)(1, &name);
  if (std::exchange(held, image) != image) {
    WINDOW_GL(glBindTexture)(GL_TEXTURE_2D, name);
    const auto set = WINDOW_GL(glTexParameteri);
    for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
      set(GL_TEXTURE_2D, filter, GL_NEAREST);  // pixels are what this window is about
    }
    const auto upload = WINDOW_GL(glTexImage2D);
    upload(GL_TEXTURE_2D, 0, GL_RGBA8, image->size.x, image->size.y, 0, GL_RGBA, GL_UNSIGNED_BYTE,
           image->pixels.data());
  }
  return reinterpret_cast<void*>(std::uintptr_t{name});  // NOLINT(performance-no-int-to-ptr)
}

void Window::begin_frame() {
  if (styled_scale_ != scale()) {
    styled_scale_ = scale();
    ImGui_ImplOpenGL3_DestroyDeviceObjects();  // with the font's texture
    apply_theme(styled_scale_);
  }
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGuiIO& io = ImGui::GetIO();
  pixels_per_unit_ = std::max(io.DisplayFramebufferScale.x, 1.0F);
  if (ImGui::IsMousePosValid()) io.MousePos = to_imgui(mouse_);
  io.DisplaySize = to_imgui(size());
  io.DisplayFramebufferScale = {1, 1};
  ImGui::NewFrame();
}

void Window::end_frame() {
  ImGui::Render();
  WINDOW_GL(glClearColor)(0.05F, 0.052F, 0.06F, 1);
  WINDOW_GL(glClear)(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(handle_);
}

// Also notes that something happened.
Window& Window::of(GLFWwindow* handle) {
  Window& window = *static_cast<Window*>(glfwGetWindowUserPointer(handle));
  window.input_.any = true;
  return window;
}

void Window::listen() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(handle_, this);
  glfwSetCursorPosCallback(handle_, [](GLFWwindow* handle, double x, double y) {
    Window& window = *static_cast<Window*>(glfwGetWindowUserPointer(handle));
    window.mouse_ = glm::dvec2(x, y) * window.pixels_per_unit_;
    window.note({Kind::move}, 0);
  });
  glfwSetMouseButtonCallback(handle_, [](GLFWwindow* handle, int button, int action, int mods) {
    if (button > GLFW_MOUSE_BUTTON_MIDDLE) return;
    of(handle).note({.kind = action == GLFW_PRESS ? Kind::press : Kind::release,
                     .button = static_cast<Button>(button)},
                    mods);
  });
  glfwSetScrollCallback(handle_, [](GLFWwindow* handle, double /*x*/, double y) {
    of(handle).note({.kind = Kind::scroll, .notches = y}, 0);
  });
  glfwSetKeyCallback(handle_, [](GLFWwindow* handle, int key, int /*code*/, int action, int mods) {
    const Kind down = action == GLFW_PRESS ? Kind::key_press : Kind::key_repeat;
    of(handle).note({.kind = action == GLFW_RELEASE ? Kind::key_release : down, .key = key_of(key)},
                    mods);
  });
  glfwSetDropCallback(handle_, [](GLFWwindow* handle, int count, const char** paths) {
    of(handle).input_.dropped.assign(paths, paths + count);
  });
  glfwSetWindowIconifyCallback(
      handle_, [](GLFWwindow* handle, int on) { of(handle).minimized_ = on == GLFW_TRUE; });
  glfwSetWindowRefreshCallback(handle_, [](GLFWwindow* handle) { of(handle); });
  glfwSetFramebufferSizeCallback(handle_, [](GLFWwindow* handle, int, int) { of(handle); });
  glfwSetCursorEnterCallback(handle_, [](GLFWwindow* handle, int) { of(handle); });
}

void Window::note(Event event, int modifiers) {
  using Kind = Event::Kind;
  const bool key = event.kind == Kind::key_press || event.kind == Kind::key_repeat;
  if (key && ImGui::GetIO().WantTextInput) return;
  if (key && (modifiers & (GLFW_MOD_ALT | GLFW_MOD_SUPER)) != 0) return;  // the desktop's
  if (event.kind == Kind::press && ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) return;
  event.position = mouse_;
  event.shift = (modifiers & GLFW_MOD_SHIFT) != 0;
  event.control = (modifiers & GLFW_MOD_CONTROL) != 0;
  event.time = seconds_now();
  input_.events.push_back(event);
}

}  // namespace rayster::viewer
