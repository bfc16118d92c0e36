#include "rayster/image/npy.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <ostream>

#include "rayster/base/error.hpp"
#include "rayster/image/depth_channels.hpp"

namespace rayster {

static_assert(std::endian::native == std::endian::little);

namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

// The header is a Python dictionary. Gives the value of `key`, without its quotes or brackets.
std::string_view header_value(std::string_view header, std::string_view key,
                              const std::string& name) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t start = colon == header.npos ? colon : header.find_first_not_of(' ', colon + 1);
  if (start == header.npos) throw input_error("{}: the header has no '{}'", name, key);
  header.remove_prefix(start);
  const char closer = header[0] == '(' ? ')' : header[0];
  if (closer == ')' || closer == '\'' || closer == '"') {
    return header.substr(1, header.find(closer, 1) - 1);
  }
  return header.substr(0, header.find_first_of(", }"));
}

NumberType type_described(std::string_view descr, const std::string& name) {
  using Kind = NumberType::Kind;
  if (descr.size() == 3 && std::string_view("1248").find(descr[2]) != descr.npos) {
    const int bits = 8 * (descr[2] - '0');
    if (descr[1] == 'f' && bits > 8) return {Kind::floating, bits};
    if (descr[1] == 'i') return {Kind::signed_integer, bits};
    if (descr[1] == 'u') return {Kind::unsigned_integer, bits};
  }
  throw input_error("{}: the array's type is '{}', not a float or an integer", name, descr);
}

// Where the rows, the columns and the channels lie in an array, in items.
struct ArrayLayout {
  glm::ivec2 size{0};
  int channels = 1;
  std::size_t per_row = 0, per_column = 0, per_channel = 0;
};

ArrayLayout layout_of_shape(std::string_view shape, bool by_columns, const std::string& name) {
  std::vector<std::int64_t> sides;
  bool numbers = true;
  // Python 2 wrote an L after each number.
  for (std::size_t at = 0; numbers && (at = shape.find_first_not_of(", L", at)) != shape.npos;) {
    const auto [end, error] =
        std::from_chars(&shape[at], shape.data() + shape.size(), sides.emplace_back());
    numbers = error == std::errc();
    at = end - shape.data();
  }
  if (sides.size() == 4 && sides[0] == 1) sides.erase(sides.begin());  // a batch of one
  if (sides.size() == 2) sides.push_back(1);
  const auto is_channels = [](std::int64_t side) { return side == 1 || side == 3 || side == 4; };
  if (!numbers || sides.size() != 3 || !(is_channels(sides[2]) || is_channels(sides[0]))) {
    throw input_error(
        "{}: the array's shape is ({}), not (height, width), with or without 1, 3 or 4 channels",
        name, shape);
  }
  const bool channels_last = sides[2] == 1 || (is_channels(sides[2]) && sides[0] != 1);
  const int row = channels_last ? 0 : 1, channel = channels_last ? 2 : 0;
  const glm::ivec2 size = checked_size(sides[row + 1], sides[row], name);
  const std::array<std::int64_t, 3> strides =
      by_columns ? std::array<std::int64_t, 3>{1, sides[0], sides[0] * sides[1]}
                 : std::array<std::int64_t, 3>{sides[1] * sides[2], sides[2], 1};
  const auto stride = [&](int axis) { return static_cast<std::size_t>(strides.at(axis)); };
  return {size, static_cast<int>(sides[channel]), stride(row), stride(row + 1), stride(channel)};
}

// `kind` is NumPy's letter for the type.
void write_npy_as(std::ostream& out, const Samples& image, char kind) {
  std::string header =
      fmt::format("{{'descr': '<{}{}', 'fortran_order': False, 'shape': ({}, {}{}), }}", kind,
                  image.type.bits / 8, image.size.y, image.size.x,
                  image.channels == 1 ? "" : fmt::format(", {}", image.channels));
  // Magic, version and length take 10 bytes, and the data starts at a multiple of 64.
  header.append(63 - (10 + header.size()) % 64, ' ').push_back('\n');

  out << npy_magic << '\1' << '\0' << static_cast<char>(header.size() & 0xff)
      << static_cast<char>(header.size() >> 8) << header;
  for (int y = 0; y < image.size.y; ++y) out << image.row(y);
}

}  // namespace

void write_npy(std::ostream& out, const Samples& image) {
  write_npy_as(out, image, "fiu"[static_cast<int>(image.type.kind)]);
}

void write_bool_npy(std::ostream& out, const Image<std::uint8_t>& image) {
  write_npy_as(out, Samples(image), 'b');
}

bool is_npy(std::string_view bytes) {
  return bytes.starts_with(npy_magic);
}

ScalarImage decode_npy(std::string_view bytes, const std::string& name) {
  const auto take = [&](std::size_t count) {
    if (count > bytes.size()) throw input_error("{}: cut short, in the header", name);
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  const int version = static_cast<unsigned char>(take(8)[6]);
  if (version < 1 || version > 3) throw input_error("{}: unknown NPY version {}", name, version);
  const NumberType length_type{NumberType::Kind::unsigned_integer, version == 1 ? 16 : 32};
  const double length = number_at(take(length_type.bits / 8).data(), length_type, false);
  const std::string_view header = take(static_cast<std::size_t>(length));

  const std::string_view descr = header_value(header, "descr", name);
  const NumberType type = type_described(descr, name);
  const bool by_columns = header_value(header, "fortran_order", name) == "True";
  const ArrayLayout layout = layout_of_shape(header_value(header, "shape", name), by_columns, name);
  const std::size_t item = type.bits / 8;
  require_pixel_bytes(bytes.size(), item * layout.size.x * layout.size.y * layout.channels, name);
  return depth_from_channels(
      layout.size, layout.channels, type, name, [&](int x, int y, int channel) {
        const std::size_t index =
            y * layout.per_row + x * layout.per_column + channel * layout.per_channel;
        return number_at(&bytes[index * item], type, descr[0] == '>');
      });
}

}  // namespace rayster
