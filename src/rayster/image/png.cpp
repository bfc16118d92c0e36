#include "rayster/image/png.hpp"

#include <cstdlib>
#include <memory>
#include <new>
#include <ostream>

#include <libdeflate.h>

#include "rayster/image/png16.hpp"

namespace {

// stb_image_write compresses through this, and frees the result. Its own deflate is several times
// slower and makes larger files.
unsigned char* zlib_compress(unsigned char* data, int size, int* packed_size, int /*quality*/) {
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

}  // namespace

// Static, or the linker would take the copy in libstb, which cannot be given another deflate.
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBIW_ZLIB_COMPRESS zlib_compress
#include <stb/stb_image_write.h>

namespace rayster {

void write_png(std::ostream& out, const Samples& image) {
  // stb_image_write is the faster, but knows only 8 bits and needs the whole picture twice more.
  const std::size_t pixels = static_cast<std::size_t>(image.size.x) * image.size.y;
  if (image.type.bits != 8 || pixels > 4096 * 4096) return write_png_by_rows(out, image);

  // Trying all five filters on each row costs more time than it saves space. 2 is "up".
  [[maybe_unused]] static const int filter = stbi_write_force_png_filter = 2;

  std::string rows;
  rows.reserve(pixels * image.channels);
  for (int y = 0; y < image.size.y; ++y) rows += image.row(y);
  const auto put = [](void* stream, void* data, int size) {
    static_cast<std::ostream*>(stream)->write(static_cast<const char*>(data), size);
  };
  if (!stbi_write_png_to_func(put, &out, image.size.x, image.size.y, image.channels, rows.data(),
                              0)) {
    throw std::bad_alloc();
  }
}

void write_png(std::ostream& out, const Image<Rgba8>& image, bool with_alpha) {
  const auto opaque = [](Rgba8 pixel) { return glm::vec<3, glm::uint8>(pixel); };
  write_png(out, with_alpha ? Samples(image) : Samples(image, opaque));
}

std::string encode_png(const Image<Rgba8>& image, bool with_alpha) {
  return bytes_from([&](std::ostream& out) { write_png(out, image, with_alpha); });
}

}  // namespace rayster
