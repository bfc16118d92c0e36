#include <cstring>
#include <memory>

#include <stb/stb_image.h>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/texture/codecs.hpp"

namespace rayster::codecs {

namespace {

// stb_image makes up the rest of a JPEG, TGA or BMP that ends early. This sees it ask for more.
struct WatchedBytes {
  std::string_view left;
  int buffer_size = 0;  // its first read fills its buffer, and such reads may come up short
  bool overrun = false;

  static int read(void* user, char* target, int size) {
    auto& self = *static_cast<WatchedBytes*>(user);
    if (self.buffer_size == 0) self.buffer_size = size;
    const auto count = static_cast<int>(self.left.copy(target, size));
    self.left.remove_prefix(count);
    self.overrun |= count < size && (count == 0 || size != self.buffer_size);
    std::fill(target + count, target + size, 0);
    return count;
  }
  static void skip(void* user, int count) {
    std::string_view& left = static_cast<WatchedBytes*>(user)->left;
    left.remove_prefix(std::min<std::size_t>(count, left.size()));
  }
  static int ended(void* user) { return static_cast<WatchedBytes*>(user)->left.empty() ? 1 : 0; }
};

}  // namespace

glm::ivec2 stb_size(std::string_view bytes, const std::string& name) {
  glm::ivec2 size{0};
  if (stbi_info_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()),
                            static_cast<int>(bytes.size()), &size.x, &size.y, nullptr) == 0) {
    throw input_error("{}: not a PNG, JPEG, WebP, TIFF, EXR, TGA or BMP image, or a damaged one",
                      name);
  }
  // A BMP that is stored from the top down gives its height as negative.
  if (size.y < 0 && size.y >= -limits::texture_side) size.y = -size.y;
  return size;
}

Image<Rgba8> decode_with_stb(std::string_view bytes, const std::string& name) {
  const stbi_io_callbacks callbacks{WatchedBytes::read, WatchedBytes::skip, WatchedBytes::ended};
  WatchedBytes watched{bytes};
  glm::ivec2 size{0};
  int channels = 0;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_callbacks(&callbacks, &watched, &size.x, &size.y, &channels, 4),
      stbi_image_free);
  // A PNG that it decodes lacks a checksum at most.
  if (watched.overrun && !(pixels && bytes.starts_with("\x89PNG"))) {
    throw input_error("{}: a damaged image (cut short)", name);
  }
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    if (reason != nullptr && std::string_view(reason) == "outofmem") throw std::bad_alloc();
    throw input_error("{}: a damaged image ({})", name, reason != nullptr ? reason : "cut short");
  }
  Image<Rgba8> image(size);
  std::memcpy(image.pixels.data(), pixels.get(), image.pixels.size() * sizeof(Rgba8));
  return image;
}

}  // namespace rayster::codecs
