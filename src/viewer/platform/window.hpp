#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "rayster/base/files.hpp"
#include "rayster/image/image.hpp"
#include "viewer/input/event.hpp"

struct GLFWwindow;

namespace rayster::viewer {

/// A GLFW window with Dear ImGui in it. It only shows pictures, and so needs no more than OpenGL
/// 3.0. All sizes and positions, ImGui's included, are in the framebuffer's pixels.
class Window {
 public:
  struct Input {
    std::vector<Event> events;  ///< but for those that ImGui has a claim to
    std::vector<Path> dropped;
    bool any = false;  ///< whether anything happened besides the mouse moving
  };

  /// It is hidden until `show`. Throws SystemError.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  void show(glm::ivec2 size);
  void hide();
  void set_title(const std::string& title);

  glm::ivec2 size() const;
  /// The room that the desktop has for a window.
  glm::ivec2 largest_size() const;
  /// How many pixels the display has for one of an ordinary display.
  float scale() const;
  bool minimized() const { return minimized_; }
  bool closed() const;

  /// Sleeps until something happens, `wake` is called, or the time is up. It may be infinite.
  Input wait(double seconds);
  /// From any thread.
  static void wake();

  /// An ImGui texture of `image`. A slot uploads only when it is given another image.
  void* texture(std::size_t slot, const std::shared_ptr<const Image<Rgba8>>& image);

  void begin_frame();
  void end_frame();

 private:
  struct Glfw {
    Glfw();
    Glfw(const Glfw&) = delete;
    Glfw& operator=(const Glfw&) = delete;
    ~Glfw();
  };
  struct Slot {
    unsigned name = 0;
    std::shared_ptr<const Image<Rgba8>> image;
  };

  static Window& of(GLFWwindow* handle);
  void listen();
  void note(Event event, int modifiers);

  Glfw glfw_;
  GLFWwindow* handle_ = nullptr;
  std::string title_;
  Input input_;
  glm::dvec2 mouse_{0};
  double pixels_per_unit_ = 1;  // Wayland measures windows and the mouse in units of its own
  bool minimized_ = false;
  float styled_scale_ = 0;
  std::vector<Slot> slots_;
};

}  // namespace rayster::viewer
