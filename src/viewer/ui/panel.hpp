#pragma once

#include "viewer/render/render_scheduler.hpp"

namespace rayster::viewer {

/// Draws the panel to the right of `state.room`, and applies what the user does in it. `current`:
/// whether the frame's analysis is of the present view state.
Action draw_panel(State& state, const Preview& frame, bool current);

}  // namespace rayster::viewer
