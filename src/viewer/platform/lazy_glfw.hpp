#pragma once

namespace rayster::viewer {

/// The program is not linked with GLFW, so that the commands that open no window start and run
/// without it and without X11. This loads it, after which its functions can be called as usual.
/// Throws SystemError.
void load_glfw();

}  // namespace rayster::viewer
