#include "rayster/image/png.hpp"

#include <cstdlib>
#include <memory>
#include <new>

#include <libdeflate.h>
#include <stb/stb_image_write.h>

// stb_image_write compresses through this, and frees the result. Its own deflate is several times
// slower and makes larger files.
unsigned char* rayster_zlib_compress(unsigned char* data, int size, int* packed_size,
                                     int /*quality*/) {
  constexpr int level = 3;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) return nullptr;
  const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), size);
  auto* packed = static_cast<unsigned char*>(std::malloc(room));
  if (packed == nullptr) return nullptr;
  *packed_size =
      static_cast<int>(libdeflate_zlib_compress(compressor.get(), data, size, packed, room));
  return packed;
}

namespace rayster {

std::string encode_png(const Image<Rgba8>& image, bool with_alpha) {
  // Trying all five filters on each row costs more time than it saves space. 2 is "up".
  [[maybe_unused]] static const int filter = stbi_write_force_png_filter = 2;

  std::vector<glm::vec<3, glm::uint8>> rgb;
  if (!with_alpha) rgb = {image.pixels.begin(), image.pixels.end()};
  const void* pixels = with_alpha ? static_cast<const void*>(image.pixels.data()) : rgb.data();

  std::string bytes;
  const auto append = [](void* text, void* data, int size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
  };
  const int channels = with_alpha ? 4 : 3;
  if (!stbi_write_png_to_func(append, &bytes, image.size.x, image.size.y, channels, pixels, 0)) {
    throw std::bad_alloc();
  }
  return bytes;
}

}  // namespace rayster
