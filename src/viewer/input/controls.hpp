#pragma once

#include <set>

#include "viewer/input/event.hpp"
#include "viewer/state.hpp"

namespace rayster::viewer {

struct KeyHelp {
  const char *keys, *effect;
};

inline constexpr KeyHelp key_help[] = {
    {"Tab", "raster or raytrace"},
    {"1 to 8", "choose the view"},
    {"Drag", "orbit"},
    {"Right drag", "pan (or Shift)"},
    {"Ctrl drag", "look around"},
    {"Wheel", "zoom"},
    {"Double click", "set the pivot"},
    {"W A S D Q E", "fly (Shift: fast)"},
    {"F", "frame the scene"},
    {"O", "orthographic or not"},
    {"[ ]  0", "scene's cameras, reset"},
    {"-  =", "exposure"},
    {"Click, arrows", "inspect a pixel"},
    {"N", "next pixel that differs"},
    {"P", "save picture (Shift: as is)"},
    {"C", "save camera"},
    {"R", "reload"},
    {"H", "hide this panel"},
    {"Escape", "quit"},
};

/// What the keys and the mouse do.
class Controls {
 public:
  Action handle(const Event& event, State& state);

  /// Moves the camera for the keys that have been held until `time`.
  void advance(double time, State& state);
  bool flying() const { return !held_.empty(); }
  bool orbiting() const { return drag_ == Drag::orbit && !still_a_click_; }
  bool dragging_camera() const { return drag_ != Drag::none && drag_ != Drag::divider; }
  /// Whether the mouse holds the split view's divider, or could take it.
  bool at_divider(const State& state) const;

  /// How many pixels the display has for one of an ordinary display.
  void set_scale(double scale) { scale_ = scale; }

 private:
  enum class Drag { none, orbit, pan, look, divider };

  void press(const Event& event, const State& state);
  void move(const Event& event, State& state);
  Action release(const Event& event, State& state);
  Action press_key(const Event& event, State& state);

  Drag drag_ = Drag::none;
  Button button_ = Button::left;
  glm::dvec2 mouse_{0}, anchor_{0};  // the anchor is as far as the drag has been carried out
  bool still_a_click_ = false;
  std::optional<Event> last_click_;
  std::set<int> held_;
  bool fast_ = false;
  double flown_until_ = 0;
  double scale_ = 1;
};

}  // namespace rayster::viewer
