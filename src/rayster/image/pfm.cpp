#include "rayster/image/pfm.hpp"

#include <charconv>
#include <ostream>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

// Takes the header's next number off `bytes`, with the white space and comments before it.
template <typename Number>
Number take_pfm_number(std::string_view& bytes, const char* what, const std::string& name) {
  const auto skip_to = [&](std::size_t at) { bytes.remove_prefix(std::min(at, bytes.size())); };
  do {
    if (bytes.starts_with('#')) skip_to(bytes.find('\n'));
    skip_to(bytes.find_first_not_of(" \t\r\n+"));
  } while (bytes.starts_with('#'));
  Number number = 0;
  const auto [end, error] = std::from_chars(bytes.data(), bytes.data() + bytes.size(), number);
  if (error != std::errc()) throw input_error("{}: the header has no {}", name, what);
  skip_to(end - bytes.data());
  return number;
}

}  // namespace

void write_pfm(std::ostream& out, const Samples& image) {
  out << fmt::format("P{}\n{} {}\n-1.0\n", image.channels == 1 ? 'f' : 'F', image.size.x,
                     image.size.y);
  for (int y = image.size.y - 1; y >= 0; --y) out << image.row(y);
}

bool is_pfm(std::string_view bytes) {
  return bytes.starts_with("Pf") || bytes.starts_with("PF");
}

ScalarImage decode_pfm(std::string_view bytes, const std::string& name) {
  const std::size_t stride = bytes[1] == 'F' ? 12 : 4;
  bytes.remove_prefix(2);
  const auto width = take_pfm_number<std::int64_t>(bytes, "width", name);
  const auto height = take_pfm_number<std::int64_t>(bytes, "height", name);
  const bool big_endian = take_pfm_number<double>(bytes, "scale", name) > 0;
  const glm::ivec2 size = checked_size(width, height, name);

  // One byte of white space ends the header. A pixel may start with what looks like another, so a
  // longer end of line is believed only if the file's length leaves room for it.
  const std::size_t needed = stride * size.x * size.y;
  const std::size_t end = bytes.find_first_not_of(" \t\r");
  const bool long_end = end < bytes.size() && bytes[end] == '\n' && bytes.size() != needed + 1;
  const std::size_t gap = long_end ? end + 1 : 1;
  bytes.remove_prefix(std::min(gap, bytes.size()));
  require_pixel_bytes(bytes.size(), needed, name);

  ScalarImage image{Image<double>(size), {NumberType::Kind::floating, 32}};
  for (std::size_t i = 0; i < image.values.pixels.size(); ++i) {
    image.values.pixels[i] = number_at(&bytes[i * stride], image.type, big_endian);
  }
  flip_rows(image.values);
  return image;
}

}  // namespace rayster
