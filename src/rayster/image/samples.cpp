#include "rayster/image/samples.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <sstream>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster {

namespace {

// The two figures that define a binary format of IEEE 754.
struct FloatFormat {
  explicit FloatFormat(int bits)
      : fraction_bits(bits == 16 ? 10 : (bits == 32 ? 23 : 52)),
        bias((1 << (bits - fraction_bits - 2)) - 1) {}
  int fraction_bits;
  int bias;
};

double value_of_half(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  double value = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
  if (exponent == 31) value = fraction == 0 ? HUGE_VAL : std::numeric_limits<double>::quiet_NaN();
  return bits >> 15 != 0 ? -value : value;
}

}  // namespace

std::string type_name(NumberType type) {
  const char* integer = type.kind == NumberType::Kind::signed_integer ? "int" : "uint";
  return fmt::format("{}{}", is_integer(type) ? integer : "float", type.bits);
}

double largest_finite(NumberType type) {
  const bool has_sign = type.kind == NumberType::Kind::signed_integer;
  if (is_integer(type)) return std::ldexp(1.0, has_sign ? type.bits - 1 : type.bits) - 1;
  const FloatFormat format(type.bits);
  return std::ldexp(2 - std::ldexp(1.0, -format.fraction_bits), format.bias);
}

double step_at(NumberType type, double value) {
  if (is_integer(type)) return 1;
  const FloatFormat format(type.bits);
  const int exponent = std::clamp(std::ilogb(value), 1 - format.bias, format.bias);
  return std::ldexp(1.0, exponent - format.fraction_bits);
}

std::string bytes_from(const std::function<void(std::ostream&)>& write) {
  std::ostringstream bytes;
  write(bytes);
  if (!bytes) throw std::bad_alloc();
  return std::move(bytes).str();
}

double number_at(const char* bytes, NumberType type, bool big_endian) {
  const int count = type.bits / 8;
  std::uint64_t bits = 0;
  for (int i = 0; i < count; ++i) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : count - 1 - i]);
  }
  if (type.kind == NumberType::Kind::unsigned_integer) return static_cast<double>(bits);
  if (type.kind == NumberType::Kind::signed_integer) {
    const int spare = 64 - type.bits;
    return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
  }
  if (type.bits == 16) return value_of_half(bits);
  if (type.bits == 32) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  return std::bit_cast<double>(bits);
}

glm::ivec2 checked_size(std::int64_t width, std::int64_t height, const std::string& name) {
  if (std::min(width, height) < 1 || std::max(width, height) > limits::image_side ||
      static_cast<std::size_t>(width * height) > limits::image_pixels) {
    throw input_error("{}: the image is {}x{}; the limits are sides from 1 to {}, and {} pixels",
                      name, width, height, limits::image_side, limits::image_pixels);
  }
  return {width, height};
}

void require_pixel_bytes(std::size_t present, std::size_t needed, const std::string& name) {
  if (present < needed) {
    throw input_error("{}: cut short: the pixels need at least {} bytes, and there are {}", name,
                      needed, present);
  }
}

}  // namespace rayster
