#include <doctest/doctest.h>

#include "rayster/base/error.hpp"
#include "rayster/image/decode.hpp"
#include "rayster/image/png.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

// One of the files that writers.py makes.
std::string foreign_file(const std::string& name) {
  static const Folder folder;
  static const Outcome outcome =
      shell(folder, "/usr/bin/python3 '" + project_file("tests/image/writers.py").string() + "'");
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return read_file(folder / name);
}

template <typename Pixel>
bool is_ramp(const Image<Pixel>& image, Pixel unit) {
  bool same = image.size == glm::ivec2(12, 5);
  Pixel row_start = unit;
  for (int y = 0; same && y < 5; ++y, row_start += unit * Pixel(16)) {
    for (int x = 0; x < 12; ++x) same = same && image.at(x, y) == row_start + unit * Pixel(x);
  }
  return same;
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("depth is read from the files of NumPy, OpenCV and OpenImageIO") {
  const std::vector<std::pair<std::string, std::string>> types{
      {"float16.npy", "float16"},    {"float32.npy", "float32"},
      {"float64.npy", "float64"},    {"uint16.npy", "uint16"},
      {"int64.npy", "int64"},        {"big-endian.npy", "float32"},
      {"fortran.npy", "float32"},    {"column.npy", "float32"},
      {"grey.exr", "float32"},       {"color.exr", "float32"},
      {"tiled-half.exr", "float16"}, {"z.exr", "float32"},
      {"layer.exr", "float32"},      {"grey.pfm", "float32"},
      {"color.pfm", "float32"},      {"grey.png", "uint16"},
      {"color.png", "uint16"},       {"passes.exr", "float32"},
      {"8-bit.png", "uint8"},        {"8-bit-rgb.png", "uint8"},
      {"batch.npy", "float32"},      {"batch-of-planes.npy", "float32"},
      {"three.npy", "float32"},      {"three-planes.npy", "float32"},
      {"red.npy", "float32"},        {"only.npz", "float32"},
      {"named.npz", "float32"},      {"float32.tiff", "float32"},
      {"uint16.tiff", "uint16"},     {"tiled-planes.tiff", "float32"}};
  for (const auto& entry : types) {
    CAPTURE(entry.first);
    const ScalarImage image = decode_depth_image(foreign_file(entry.first), entry.first);
    CHECK(is_ramp(image.values, 1.0));
    CHECK(type_name(image.type) == entry.second);
  }
}

TEST_CASE("depth that is packed into bytes is read in the order and the base that it has") {
  for (const std::string name : {"packed-rgba.png", "packed-abgr.png", "packed-bgr.png",
                                 "packed-255.png", "packed-float.png", "packed-rgba.npy"}) {
    CAPTURE(name);
    const ScalarImage image = decode_depth_image(foreign_file(name), name);
    double worst = 0;
    for (int y = 0; y < 30; ++y) {
      for (int x = 0; x < 40; ++x) {
        const double packed = 0.9 + 0.00123 * x + 0.00071 * y;
        worst = std::max(worst, std::abs(image.values.at(x, y) / image.unit - packed));
      }
    }
    CHECK(worst < 0x1p-23);  // two steps of the coarsest, which has 24 bits
    CHECK(!image.warning.empty());
  }
}

TEST_CASE("a PFM's header may end in blanks, and its first pixel may look like them") {
  const std::string pixel = "\n \x80\x3f";
  for (const char* end : {"\n", " ", "\r\n", " \n", " \r\n"}) {
    const ScalarImage image = decode_depth_image(std::string("Pf\n1 1\n-1") + end + pixel, "");
    CHECK(image.values.at(0, 0) == 1 + 0x200a * 0x1p-23);
  }
}

TEST_CASE("colour is read from their files too") {
  // Quarters of numbers up to 76 would need more than the 8 bits of an .hdr.
  const Image<glm::vec3> hdr = decode_linear_image(foreign_file("color.hdr"), "");
  CHECK(hdr.at(11, 0) == glm::vec3(12, 6, 3));
  CHECK(hdr.at(3, 4) == glm::vec3(68, 34, 17));
  for (const char* name : {"color.exr", "tiled-half.exr", "passes.exr"}) {
    CHECK(is_ramp(decode_linear_image(foreign_file(name), name), glm::vec3(1, 0.5, 0.25)));
  }
  CHECK(is_ramp(decode_linear_image(foreign_file("grey.exr"), ""), glm::vec3(1)));
}

TEST_CASE("a file that is cut short anywhere is refused by name") {
  for (const std::string name :
       {"float32.npy", "grey.exr", "grey.pfm", "grey.png", "only.npz", "color.hdr"}) {
    const std::string bytes = foreign_file(name);
    std::size_t refused = 0;
    for (std::size_t length = 0; length < bytes.size(); ++length) {
      try {
        const std::string start = bytes.substr(0, length);
        name.ends_with(".hdr") ? void(decode_linear_image(start, name))
                               : void(decode_depth_image(start, name));
      } catch (const InputError& error) {
        refused += std::string(error.what()).starts_with(name) ? 1 : 0;
      }
    }
    CHECK_MESSAGE(refused == bytes.size(), name);
  }
}

TEST_CASE("a file that holds no depth, or claims a huge size, is refused") {
  for (const char* name :
       {"color.npy", "complex.npy", "two.npz", "color.tiff", "color.hdr", "speck.exr"}) {
    CHECK_THROWS_AS(decode_depth_image(foreign_file(name), name), InputError);
  }
  for (const char* header :
       {"Pf\n16000 16000\n-1\n", "Pf\n4294967297 1\n-1\n....", "Pf\n-1 -1\n-1\n...."}) {
    CHECK_THROWS_AS(decode_depth_image(header, ""), InputError);
  }
}

TEST_CASE("a PNG too large to copy is written row by row") {
  Image<Rgba8> picture({4097, 4096}, Rgba8(9, 8, 7, 6));
  picture.at(4096, 0) = {1, 2, 3, 4};
  const Folder folder;
  folder.write("large.png", encode_png(picture, true));
  const Outcome outcome = shell(folder, R"py(/usr/bin/python3 -c "import cv2
bgra = cv2.imread('large.png', cv2.IMREAD_UNCHANGED)
print(bgra.shape, bgra[0, -1], bgra[-1, -1])")py");
  CHECK(outcome.out == "(4096, 4097, 4) [3 2 1 4] [7 8 9 6]\n");
}

TEST_SUITE_END();

}  // namespace rayster::test
