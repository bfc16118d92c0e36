#pragma once

#include <compare>
#include <vector>

#include "rayster/gl/objects.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// Images of any sizes with their mip levels, packed into one array texture, since OpenGL 4.5 has
/// no bindless textures. texture.glsl reads it.
class Atlas {
 public:
  /// An image and all about its use that changes its texels.
  struct Entry {
    std::uint32_t image = 0;
    bool srgb = false;
    std::array<bool, 2> repeats{};

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 objects to the compiler's own 0
    auto operator<=>(const Entry&) const = default;
  };

  Atlas() = default;
  Atlas(const std::vector<Image<Rgba8>>& images, const std::vector<Entry>& entries);

  /// An entry's finest and coarsest level, as indices into the table of levels.
  glm::ivec2 levels(std::size_t entry) const {
    return {first_levels_[entry], first_levels_[entry + 1] - 1};
  }
  glm::ivec2 finest_size(std::size_t entry) const { return sizes_[first_levels_[entry]]; }
  void bind() const;

 private:
  std::vector<int> first_levels_{0};
  std::vector<glm::ivec2> sizes_;
  gl::Texture texels_, srgb_texels_;
  gl::BufferTexture table_;
};

}  // namespace rayster
