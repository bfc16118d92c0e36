#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

bool read_matrix_text(std::string_view text, CameraReader& reader) {
  if (text.size() > 4096) return false;
  std::vector<double> n;
  bool kitti = false;
  for (const std::string_view line : split_words(text, "\n")) {
    if (kitti) break;  // the poses are those of camera 0
    for (const std::string_view word : split_words(line.substr(0, line.find('#')), " \t,;")) {
      if (const std::optional<double> number = parse_number(word)) {
        n.push_back(*number);
      } else if (word == "P0:" && n.empty()) {
        kitti = true;
      } else {
        return false;
      }
    }
  }
  if (n.size() != 9 && n.size() != 12 && n.size() != 16) return false;
  const std::size_t columns = n.size() == 9 ? 3 : 4;
  const auto at = [&](std::size_t row, std::size_t column) { return n[row * columns + column]; };
  // No pose has a number above 1 where K has fx.
  if (at(0, 0) < 2 || at(1, 0) != 0 || at(2, 0) != 0 || at(2, 1) != 0 || at(2, 2) != 1)
    return false;
  if (columns == 4 && (at(0, 3) != 0 || at(1, 3) != 0 || at(2, 3) != 0)) return false;

  reader.file.format = kitti ? "KITTI calibration" : "a camera matrix";
  reader.file.conventions = "OpenCV's axes; the first pixel's centre is at 0";
  if (kitti) reader.file.conventions += "; camera 0";
  reader.file.has_poses = false;
  try {
    reader.add(reader.calibrated(
        {.fx = at(0, 0), .fy = at(1, 1), .cx = at(0, 2), .cy = at(1, 2), .skew = at(0, 1)},
        std::nullopt));
  } catch (const CameraError& error) {
    throw input_error("{}: {}", reader.path.string(), error.what());
  }
  return true;
}

}  // namespace rayster
