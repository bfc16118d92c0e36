// The lens of one frame of a transforms.json.
#pragma once

#include "rayster/io/text/json.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// A frame's own value, or else the whole file's.
struct NerfFrame {
  Json own, file;

  std::optional<Json> find(const std::string& key) const {
    const std::optional<Json> value = own.find(key);
    return value ? value : file.find(key);
  }
  double number_or(const std::string& key, double otherwise) const {
    return own.number_or(key, file.number_or(key, otherwise));
  }
};

/// A camera without its pose. `size` is the file's or the photograph's.
SceneCamera read_nerf_lens(const NerfFrame& frame, std::optional<glm::ivec2> size);

/// Whether the key is there, and is not false or all zeros.
bool is_switched_on(const NerfFrame& frame, const std::string& key);

}  // namespace rayster
