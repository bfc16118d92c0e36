// The picture, and what is drawn over it.
#pragma once

#include <string>
#include <vector>

#include "viewer/state.hpp"

namespace rayster::viewer {

/// `textures` are ImGui's, of a Picture's sides.
void draw_picture(const State& state, const std::vector<void*>& textures, bool divider_in_hand);

void draw_pixel_mark(const State& state, glm::ivec2 pixel);
void draw_pivot_mark(const State& state);

struct Notice {
  std::string text;
  bool error = false;
};

/// Stacked upwards from the bottom of the picture.
void draw_notices(const State& state, const std::vector<Notice>& notices);

}  // namespace rayster::viewer
