// What the image file formats have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include <rayster/depth_map.hpp>

#include "rayster/image/image.hpp"

namespace rayster {

inline bool is_integer(NumberType type) {
  return type.kind != NumberType::Kind::floating;
}
/// As NumPy spells it: "float16", "uint16".
std::string type_name(NumberType type);
double largest_finite(NumberType type);
/// The gap between neighbouring numbers at `value`. Rounding to the type is off by up to half of
/// it, and truncating by up to all of it.
double step_at(NumberType type, double value);

/// An image as an encoder sees it. Each row is converted when it is asked for, so writing a picture
/// never needs a second one. The image must outlive this.
struct Samples {
  /// `convert` turns a pixel into what the file holds: a float or an integer, or a GLM
  /// vector of them.
  template <typename Pixel, typename Convert = std::identity>
  Samples(const Image<Pixel>& image, Convert convert = {}) : size(image.size) {
    using Stored = std::decay_t<std::invoke_result_t<Convert, const Pixel&>>;
    describe(Stored());
    row = [&image, convert, stored = std::vector<Stored>(size.x)](int y) mutable {
      std::transform(&image.at(0, y), &image.at(0, y) + image.size.x, stored.begin(), convert);
      return std::string_view(reinterpret_cast<const char*>(stored.data()),
                              stored.size() * sizeof(Stored));
    };
  }

  glm::ivec2 size;
  int channels = 1;
  NumberType type;
  /// In the machine's byte order, and good until the next call.
  std::function<std::string_view(int y)> row;

 private:
  template <typename Number>
  void describe(Number /*pixel*/) {
    static_assert(std::is_same_v<Number, float> || std::is_integral_v<Number>);
    type.bits = 8 * sizeof(Number);
    if (std::is_integral_v<Number>) type.kind = NumberType::Kind::signed_integer;
    if (std::is_unsigned_v<Number>) type.kind = NumberType::Kind::unsigned_integer;
  }
  template <int Length, typename Number>
  void describe(glm::vec<Length, Number> pixel) {
    describe(pixel.x);
    channels = Length;
  }
};

/// All that `write` puts into the stream that it is given.
std::string bytes_from(const std::function<void(std::ostream&)>& write);

/// One number for each pixel, exactly as a file has them: not scaled, and NaN and infinity kept.
struct ScalarImage {
  Image<double> values;
  NumberType type;
  double unit = 1;      ///< the value that stands for a depth of 1, by the format's custom
  std::string warning;  ///< what was odd about it, or empty
};

/// The number of this type that starts at `bytes`.
double number_at(const char* bytes, NumberType type, bool big_endian);

/// The size that a file's header states. Throws InputError, naming the file, if it is empty or
/// beyond the limits.
glm::ivec2 checked_size(std::int64_t width, std::int64_t height, const std::string& name);

/// Throws InputError, naming the file, if it has too few bytes for the pixels that it announces.
void require_pixel_bytes(std::size_t present, std::size_t needed, const std::string& name);

}  // namespace rayster
