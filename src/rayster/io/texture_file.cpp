#include "rayster/io/texture_file.hpp"

#include <climits>
#include <cstring>
#include <memory>

#include <stb/stb_image.h>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster {

namespace {

// A flat one-bit PNG, the densest file in use, holds 8 * 1032 pixels in a byte.
constexpr std::size_t most_pixels_per_byte = 8'256;

}  // namespace

Image<Rgba8> decode_texture(std::string_view bytes, const std::string& name) {
  if (bytes.size() > INT_MAX) throw input_error("{}: an image file of over 2 GiB", name);
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto length = static_cast<int>(bytes.size());

  glm::ivec2 size{0};
  int channels = 0;
  if (stbi_info_from_memory(data, length, &size.x, &size.y, &channels) == 0) {
    throw input_error("{}: not a PNG, JPEG, TGA or BMP image, or a damaged one", name);
  }
  // A BMP that is stored from the top down gives its height as negative.
  if (size.y < 0 && size.y >= -limits::texture_side) size.y = -size.y;
  if (size.x < 1 || size.y < 1 || std::max(size.x, size.y) > limits::texture_side) {
    throw input_error("{}: {} x {} pixels; a texture has 1 to {} on a side", name, size.x, size.y,
                      limits::texture_side);
  }
  if (static_cast<std::size_t>(size.x) * size.y > most_pixels_per_byte * bytes.size()) {
    throw input_error("{}: {} bytes are too few for {} x {} pixels", name, length, size.x, size.y);
  }

  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_memory(data, length, &size.x, &size.y, &channels, 4), stbi_image_free);
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    if (reason != nullptr && std::string_view(reason) == "outofmem") throw std::bad_alloc();
    throw input_error("{}: a damaged image ({})", name, reason != nullptr ? reason : "cut short");
  }
  Image<Rgba8> image(size);
  std::memcpy(image.pixels.data(), pixels.get(), image.pixels.size() * sizeof(Rgba8));
  return image;
}

}  // namespace rayster
