// stb_image reads this format too, but takes a file that is cut short for a darker picture.
#include "rayster/image/hdr.hpp"

#include <cmath>
#include <span>
#include <sstream>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

using Rgbe = glm::u8vec4;

class HdrReader {
 public:
  HdrReader(std::string_view bytes, const std::string& name) : rest_(bytes), name_(name) {}

  std::size_t bytes_left() const { return rest_.size(); }

  std::string_view line() {
    const std::size_t end = rest_.find('\n');
    if (end == rest_.npos) throw input_error("{}: cut short, in the header", name_);
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return text.substr(0, text.find_last_not_of(" \r") + 1);
  }

  void read_row(std::span<Rgbe> row) {
    ++row_number_;
    const std::string packed_mark{2, 2, static_cast<char>(row.size() >> 8),
                                  static_cast<char>(row.size() & 0xff)};
    if (row.size() >= 8 && row.size() < 0x8000 && rest_.starts_with(packed_mark)) {
      rest_.remove_prefix(packed_mark.size());
      for (int channel = 0; channel < 4; ++channel) unpack(row, channel);
    } else {
      for (Rgbe& pixel : row) pixel = Rgbe{byte(), byte(), byte(), byte()};
    }
  }

 private:
  std::uint8_t byte() {
    if (rest_.empty()) throw input_error("{}: cut short, in row {}", name_, row_number_);
    const auto value = static_cast<std::uint8_t>(rest_[0]);
    rest_.remove_prefix(1);
    return value;
  }

  // A code above 128 repeats the next byte; any other counts the bytes that follow.
  void unpack(std::span<Rgbe> row, int channel) {
    while (!row.empty()) {
      const std::size_t code = byte();
      const bool repeats = code > 128;
      const std::size_t count = repeats ? code - 128 : code;
      if (count == 0 || count > row.size()) {
        throw input_error("{}: row {}: a run does not fit the row", name_, row_number_);
      }
      const std::uint8_t repeated = repeats ? byte() : 0;
      for (Rgbe& pixel : row.first(count)) pixel[channel] = repeats ? repeated : byte();
      row = row.subspan(count);
    }
  }

  std::string_view rest_;
  const std::string& name_;
  int row_number_ = 0;
};

glm::vec3 color_of_rgbe(Rgbe pixel) {
  return glm::vec3(pixel) * (pixel.a == 0 ? 0 : std::ldexp(1.0F, pixel.a - 136));
}

}  // namespace

bool is_hdr(std::string_view bytes) {
  return bytes.starts_with("#?");
}

Image<glm::vec3> decode_hdr(std::string_view bytes, const std::string& name) {
  HdrReader reader(bytes, name);
  for (std::string_view line = reader.line(); !line.empty(); line = reader.line()) {
    if (line.starts_with("FORMAT=") && !line.ends_with("32-bit_rle_rgbe")) {
      throw input_error("{}: only RGBE is read, not {}", name, line);
    }
  }
  std::istringstream layout{std::string(reader.line())};
  std::string rows, columns;
  std::int64_t height = 0, width = 0;
  layout >> rows >> height >> columns >> width;
  if (!layout || (rows != "-Y" && rows != "+Y") || columns != "+X") {
    throw input_error(R"({}: expected "-Y height +X width", not "{}")", name, layout.str());
  }
  const glm::ivec2 size = checked_size(width, height, name);
  // At best, 8 bytes hold 127 pixels.
  require_pixel_bytes(reader.bytes_left(), width * height * 8 / 127, name);

  Image<glm::vec3> image(size);
  std::vector<Rgbe> row(size.x);
  for (int y = 0; y < size.y; ++y) {
    reader.read_row(row);
    std::ranges::transform(row, &image.at(0, y), color_of_rgbe);
  }
  if (rows == "+Y") flip_rows(image);
  return image;
}

}  // namespace rayster
