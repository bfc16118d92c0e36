// What the image file formats have in common.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "rayster/image/image.hpp"

namespace rayster {

/// A view of an image's 32-bit numbers, for an encoder. The image must outlive it.
struct Samples {
  template <typename Pixel>
  Samples(const Image<Pixel>& image)
      : size(image.size),
        channels(sizeof(Pixel) / 4),
        integer(std::is_same_v<Pixel, std::uint32_t>),
        bytes(reinterpret_cast<const char*>(image.pixels.data()),
              image.pixels.size() * sizeof(Pixel)) {
    static_assert(std::is_same_v<Pixel, std::uint32_t> || std::is_same_v<Pixel, float> ||
                  std::is_same_v<Pixel, glm::vec3> || std::is_same_v<Pixel, glm::vec4>);
  }

  std::size_t row_bytes() const { return std::size_t{4} * channels * size.x; }

  glm::ivec2 size;
  int channels;
  bool integer;  ///< uint32, else float
  std::string_view bytes;
};

/// The type that a file keeps its numbers in.
struct NumberType {
  enum class Kind { floating, signed_integer, unsigned_integer };
  Kind kind = Kind::floating;
  int bits = 32;

  bool is_integer() const { return kind != Kind::floating; }
  /// As NumPy spells it: "float16", "uint16".
  std::string name() const;
  /// The largest finite number.
  double largest() const;
  /// The gap between neighbouring numbers at `value`. Rounding to the type is off by up to half of
  /// it, and truncating by up to all of it.
  double step_at(double value) const;
};

/// One number for each pixel, exactly as a file has them: not scaled, and NaN and infinity kept.
struct ScalarImage {
  Image<double> values;
  NumberType type;
  bool lossy = false;  ///< compressed in a way that may lose more than `type` does
};

/// The number of this type that starts at `bytes`.
double number_at(const char* bytes, NumberType type, bool big_endian);

/// The size that a file's header states. Throws InputError, naming the file, if it is empty or
/// beyond the limits.
glm::ivec2 checked_size(std::int64_t width, std::int64_t height, const std::string& name);

/// Throws InputError, naming the file, if it has too few bytes for the pixels that it announces.
void require_pixel_bytes(std::size_t present, std::size_t needed, const std::string& name);

}  // namespace rayster
