#pragma once

#include "setup.hpp"

namespace rayster::app {

/// An output that is not wanted has an empty path.
struct RenderOptions : SceneOptions {
  Path picture;
  Path depth;
};

int run_render(const RenderOptions& options);

}  // namespace rayster::app
