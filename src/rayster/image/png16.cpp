#include "rayster/image/png16.hpp"

#include <cstring>
#include <new>
#include <ostream>

#include <png.h>

#include "rayster/base/error.hpp"
#include "rayster/image/depth_channels.hpp"

namespace rayster {

namespace {

// Owns libpng's state, and turns its way of failing, longjmp, into a return value.
class Libpng {
 public:
  enum class Mode { read, write };

  explicit Libpng(Mode mode) : mode_(mode) {
    const auto create = mode == Mode::read ? png_create_read_struct : png_create_write_struct;
    png = create(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, const char*) {});
    if (png != nullptr) info = png_create_info_struct(png);
  }
  Libpng(const Libpng&) = delete;
  Libpng& operator=(const Libpng&) = delete;
  ~Libpng() {
    if (mode_ == Mode::read) png_destroy_read_struct(&png, &info, nullptr);
    if (mode_ == Mode::write) png_destroy_write_struct(&png, &info);
  }

  // A failure jumps out of `calls`, so they must hold nothing that has a destructor.
  template <typename Calls>
  bool attempt(Calls calls) {
    if (info == nullptr) throw std::bad_alloc();
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    calls();
    return true;
  }

  png_structp png = nullptr;
  png_infop info = nullptr;
  std::string error;

 private:
  static void on_error(png_structp png, const char* message) {
    static_cast<Libpng*>(png_get_error_ptr(png))->error = message;
    png_longjmp(png, 1);
  }

  Mode mode_;
};

void put_in_stream(png_structp png, png_bytep data, std::size_t count) {
  *static_cast<std::ostream*>(png_get_io_ptr(png))
      << std::string_view(reinterpret_cast<char*>(data), count);
}

void take_from_view(png_structp png, png_bytep data, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "cut short");
  std::memcpy(data, rest.data(), count);
  rest.remove_prefix(count);
}

}  // namespace

void write_png_by_rows(std::ostream& out, const Samples& image) {
  const int color_type = (image.channels >= 3 ? PNG_COLOR_MASK_COLOR : 0) |
                         (image.channels % 2 == 0 ? PNG_COLOR_MASK_ALPHA : 0);
  Libpng lib(Libpng::Mode::write);
  const bool written = lib.attempt([&] {
    png_set_write_fn(lib.png, &out, put_in_stream, [](png_structp) {});
    png_set_compression_buffer_size(lib.png, 1 << 18);
    png_set_IHDR(lib.png, lib.info, image.size.x, image.size.y, image.type.bits, color_type,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(lib.png, 0, PNG_FILTER_UP);
    png_set_compression_level(lib.png, 2);
    png_write_info(lib.png, lib.info);
    png_set_swap(lib.png);  // the file is big-endian
    for (int y = 0; y < image.size.y; ++y) {
      png_write_row(lib.png, reinterpret_cast<png_const_bytep>(image.row(y).data()));
    }
    png_write_end(lib.png, nullptr);
  });
  if (!written) throw system_error("cannot encode a PNG: {}", lib.error);
}

bool is_png(std::string_view bytes) {
  return bytes.starts_with("\x89PNG");
}

ScalarImage decode_png_depth(std::string_view bytes, const std::string& name) {
  Libpng lib(Libpng::Mode::read);
  const auto read = [&](auto calls) {
    if (!lib.attempt(calls)) throw input_error("{}: damaged PNG: {}", name, lib.error);
  };
  int passes = 1;
  read([&] {
    png_set_read_fn(lib.png, &bytes, take_from_view);
    png_set_keep_unknown_chunks(lib.png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);  // pixels only
    png_read_info(lib.png, lib.info);
    passes = png_set_interlace_handling(lib.png);
  });
  const int bits = png_get_bit_depth(lib.png, lib.info);
  if (bits < 8 || png_get_color_type(lib.png, lib.info) == PNG_COLOR_TYPE_PALETTE) {
    throw input_error("{}: the PNG has a palette or under 8 bits a channel, so it holds no depth",
                      name);
  }
  const glm::ivec2 size = checked_size(png_get_image_width(lib.png, lib.info),
                                       png_get_image_height(lib.png, lib.info), name);
  const int channels = png_get_channels(lib.png, lib.info);
  const std::size_t stride = static_cast<std::size_t>(bits / 8) * channels,
                    row_bytes = stride * size.x;
  constexpr std::size_t best_deflate_ratio = 1032;
  require_pixel_bytes(bytes.size(), row_bytes * size.y / best_deflate_ratio, name);

  std::string raw(row_bytes * size.y, '\0');
  read([&] {
    for (int row = 0; row < passes * size.y; ++row) {
      png_read_row(lib.png, reinterpret_cast<png_bytep>(&raw[row % size.y * row_bytes]), nullptr);
    }
    png_read_end(lib.png, nullptr);
  });
  const NumberType type{NumberType::Kind::unsigned_integer, bits};
  const int used = bits == 16 || channels == 2 ? 1 : channels;
  ScalarImage image = depth_from_channels(size, used, type, name, [&](int x, int y, int channel) {
    return number_at(&raw[y * row_bytes + x * stride + channel], type, true);
  });
  if (image.type.bits == bits && is_integer(image.type)) image.unit = 1000;
  return image;
}

}  // namespace rayster
