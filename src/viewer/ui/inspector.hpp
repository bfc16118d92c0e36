#pragma once

#include "viewer/render/render_scheduler.hpp"

namespace rayster::viewer {

/// The panel's section on `state.pixel`. `current`: whether the frame's analysis is of the present
/// view state.
void draw_inspector(State& state, const Preview& frame, bool current);

}  // namespace rayster::viewer
