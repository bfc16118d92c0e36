// What the tests of `render` share.
#pragma once

#include <string>
#include <vector>

#include <fmt/format.h>

#include "support/shell.hpp"

namespace rayster::test {

/// A folder that holds scene.json: a floor and an upright square, seen from the upper right.
/// readers.py knows its numbers.
struct RenderFolder : Folder {
  RenderFolder() {
    write("scene.json", R"({
      "camera": {"eye": [1, 2, 5], "target": [0, 0.25, 0], "projection": {"type": "intrinsics",
        "fx": 40, "fy": 42, "cx": 22.3, "cy": 13.6, "width": 48, "height": 36, "near": 0.1}},
      "materials": {"floor": {"base_color": [0.7, 0.4, 0.1], "specular": 0},
                    "square": {"base_color": [0.002, 0.3, 0.9], "specular": 0}},
      "objects": [
        {"shape": "plane", "material": "floor", "scale": 3},
        {"shape": "plane", "material": "square", "rotate": [90, 0, 0], "translate": [-0.5, 1, 0]}],
      "lights": [{"type": "directional", "direction": [0, -3, -4], "intensity": 2}]})");
  }

  /// Writes cameras.json, with a camera for each name. No two see the same.
  void write_cameras(const std::vector<std::string>& names) const {
    std::string list;
    for (std::size_t i = 0; i < names.size(); ++i) {
      list += fmt::format(R"({}{{"name": "{}", "eye": [{}, 2, 5], "target": [0, 0, 0],
          "projection": {{"type": "perspective", "fov_y": 40, "near": 0.1}}}})",
                          i == 0 ? '[' : ',', names[i], 0.25 * i);
    }
    write("cameras.json", list + "]");
  }

  Outcome render(const std::string& flags) const {
    return shell(*this, "rayster render scene.json " + flags);
  }

  /// All that a command prints, and its status unless that is 0.
  std::string run(const std::string& command) const {
    const Outcome outcome = shell(*this, command);
    return outcome.out + outcome.err +
           (outcome.status == 0 ? "" : fmt::format("status {}", outcome.status));
  }

  /// The files below `subfolder`, hidden ones too, sorted and with a space after each.
  std::string files_in(const std::string& subfolder) const {
    return run("find " + subfolder + " -type f -printf '%P\\n' | LC_ALL=C sort | tr '\\n' ' '");
  }
};

}  // namespace rayster::test
