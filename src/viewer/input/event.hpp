// The user's input, in terms that owe nothing to a window system.
#pragma once

#include <glm/vec2.hpp>

namespace rayster::viewer {

enum class Button { left, right, middle };

/// Letters are their capitals and digits themselves, by their place on a US keyboard.
enum Key : int { key_tab = 256, key_escape, key_left, key_right, key_up, key_down, key_shift };

struct Event {
  enum class Kind { press, release, move, scroll, key_press, key_repeat, key_release };

  Kind kind = Kind::move;
  glm::dvec2 position{0};  ///< of the mouse, in pixels from the window's top left corner
  Button button = Button::left;
  int key = 0;
  double notches = 0;  ///< of the wheel, away from the user
  bool shift = false, control = false;
  double time = 0;  ///< seconds
};

}  // namespace rayster::viewer
